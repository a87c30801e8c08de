// The package ships no declarations.
declare module "restructure" {
  interface Type {
    encode(stream: EncodeStream, value: unknown): void;
    fromBuffer(bytes: Uint8Array): unknown;
  }
  class EncodeStream {
    constructor(bytes: Uint8Array);
  }
  const Struct: new (fields: Record<string, Type>) => Type;
  const Array: new (element: Type, length: number) => Type;
  const Reserved: new (element: Type, count: number) => Type;
  const uint8: Type, uint16le: Type, uint32le: Type, int32le: Type, floatle: Type, doublele: Type;
}
