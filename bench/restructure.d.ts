// The package ships no types.
declare module "restructure" {
  interface Type {
    encode(stream: EncodeStream, value: unknown): void;
    decode(stream: DecodeStream): unknown;
    fromBuffer(bytes: Uint8Array): unknown;
  }
  class EncodeStream {
    constructor(bytes: Uint8Array);
    pos: number;
  }
  class DecodeStream {
    constructor(bytes: Uint8Array);
    pos: number;
  }
  const uint8: Type, int8: Type, uint16le: Type, int16le: Type, uint32le: Type, int32le: Type;
  const floatle: Type, doublele: Type;
  const Struct: new (fields: Record<string, Type>) => Type;
  const Array: new (element: Type, length: number) => Type;
  const Reserved: new (unit: Type, count: number) => Type;
}
