import { MemoryError } from "../memory/errors.js";
import { rememberRun } from "../memory/long-runs.js";
import type { Store } from "../memory/store.js";
import type { NumberType } from "./code.js";

type TypedArray = ArrayBufferView & ArrayLike<unknown> & { readonly [Symbol.toStringTag]: string };

interface TypedArrayClass {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): ArrayBufferView;
}

interface TypedArrayRules {
  readonly matches: (value: unknown) => value is TypedArray;
  readonly copy: (value: TypedArray, store: Store, offset: number) => void;
}

const hostIsLittleEndian = (): boolean => new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
export const SHARES_BYTE_ORDER = /* @__PURE__ */ hostIsLittleEndian();

const prototypeOfTypedArrays = (): TypedArray => Object.getPrototypeOf(Uint8Array.prototype) as TypedArray;
const TYPED_ARRAY = /* @__PURE__ */ prototypeOfTypedArrays();

/** What the engine knows of a typed array. Its own properties may say otherwise, and may run user code. */
export const factOf = <Key extends keyof TypedArray>(array: unknown, key: Key): TypedArray[Key] =>
  Reflect.get(TYPED_ARRAY, key, array);

export const isTypedArray = (value: unknown): value is TypedArray =>
  ArrayBuffer.isView(value) && factOf(value, Symbol.toStringTag) !== undefined;

/** The typed array that has the same bytes as numbers of one type, if there is one. */
export function typedArrayClass(type: NumberType | undefined): TypedArrayClass | undefined {
  const Class: TypedArrayClass | undefined = type && globalThis[`${type}Array`];
  return Class?.BYTES_PER_ELEMENT === 1 || SHARES_BYTE_ORDER ? Class : undefined;
}

export function viewOver(Class: TypedArrayClass, { buffer, byteOffset, length }: Uint8Array): ArrayBufferView {
  const size = Class.BYTES_PER_ELEMENT;
  if (byteOffset % size === 0) return new Class(buffer, byteOffset, length / size);
  throw new MemoryError(
    "misaligned",
    `a ${Class.name} starts at a multiple of ${size}, and this array is at byte ${byteOffset} of its buffer; use read() or bytes()`,
  );
}

/** How a write takes such a typed array. */
export function typedArrayRules(type: NumberType | undefined): TypedArrayRules | undefined {
  const Class = typedArrayClass(type);
  if (!Class) return undefined;
  return {
    // By tag, which also holds for a Buffer and for an array from another realm.
    matches: (value): value is TypedArray =>
      ArrayBuffer.isView(value) && factOf(value, Symbol.toStringTag) === Class.name,
    copy(value, store, offset) {
      const byteLength = factOf(value, "byteLength");
      if (byteLength === 0) return;
      const bytes = new Uint8Array(factOf(value, "buffer"), factOf(value, "byteOffset"), byteLength);
      store.bytes.set(bytes, store.base + offset);
      store.mark(offset, offset + byteLength);
      rememberRun(store.bits, store.base + offset, store.base + offset + byteLength);
    },
  };
}
