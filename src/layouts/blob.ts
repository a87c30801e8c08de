import type { ByteBlob } from "../../types/layouts/blob.js";
import type { Layout } from "../../types/layouts/layout.js";
import { lengthFrom, refuseOptions } from "../codec/arguments.js";
import type { Codec } from "../codec/codec.js";
import { defineCodec } from "../codec/define.js";
import { toLayout } from "../codec/layout-value.js";
import { invalidSlot, requireWritten } from "../codec/refusals.js";
import { factOf, typedArrayRules } from "../codec/typed-arrays.js";
import { show } from "../memory/errors.js";

/** Heap words of a typed array and its buffer. The bytes lie outside the heap. */
const WEIGHT = 32;

const BYTES = /* @__PURE__ */ typedArrayRules("Uint8")!;

const copyOf = (value: unknown, size: number): Uint8Array | false =>
  BYTES.matches(value) && factOf(value, "length") === size && new Uint8Array(value as Uint8Array);

/**
 * `length` bytes that are written and read at once. A read gives a copy, as a `Uint8Array`.
 *
 * @throws A `MemoryError`: `invalid-layout` if the length is no whole number from 0.
 * @example
 * init(blob(2), Uint8Array.of(1, 2)).read(); // => Uint8Array(2) [ 1, 2 ]
 */
export function blob(length: number | bigint): ByteBlob;
export function blob(length: unknown, extra?: unknown): Layout {
  refuseOptions(extra);
  const size = lengthFrom(length);
  const name = `blob(${size})`;
  const { matches, copy } = BYTES;
  const codec: Codec = defineCodec({
    kind: "blob",
    name,
    size,
    align: 1,
    heapWords: WEIGHT,
    holds: "any bytes",
    fast: {
      write(code, value, offset) {
        // A copy, since a later getter may change the bytes, and they may be the place's own.
        const copied = code.now(`${code.constant(copyOf)}(${value}, ${size})`);
        code.require(copied);
        code.cover(offset, size);
        code.later(`bytes.set(${copied}, at + ${offset})`);
      },
      read(code, offset) {
        code.cover(offset, size);
        return code.now(`bytes.slice(at + ${offset}, at + ${offset + size})`);
      },
    },
    remake: () => codec,
    encode({ store }, offset, value) {
      if (matches(value) && factOf(value, "length") === size) return copy(value, store, offset);
      const found = matches(value) ? `one of ${factOf(value, "length")}` : show(value);
      throw invalidSlot(`expected a Uint8Array of ${size} bytes, found ${found}`, offset, size);
    },
    decode(store, offset, { builds }, checked) {
      if (!checked) requireWritten(store, offset, offset + size, name);
      return builds ? store.bytes.slice(store.base + offset, store.base + offset + size) : undefined;
    },
  });
  return toLayout(codec);
}
