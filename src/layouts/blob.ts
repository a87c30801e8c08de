import type { ByteBlob } from "../../types/layouts/blob.js";
import type { Layout } from "../../types/layouts/layout.js";
import { show } from "../memory/errors.js";
import { Fault } from "../memory/fault.js";
import { lengthFrom, refuseOptions } from "../codec/arguments.js";
import { type Codec, codecOf, defineCodec, requireWritten, toLayout } from "../codec/codec.js";
import { factOf, typedArrayRules } from "../codec/typed-arrays.js";
import { u8 } from "./numbers.js";

/** Heap words of a typed array and its buffer. The bytes lie outside the heap. */
const WEIGHT = 32;

/** `length` bytes in one slot, read as a `Uint8Array` that is a copy. */
export function blob(length: number | bigint): ByteBlob;
export function blob(length: unknown, extra?: unknown): Layout {
  refuseOptions(extra);
  const size = lengthFrom(length);
  const name = `blob(${size})`;
  const { matches, copy } = typedArrayRules(codecOf(u8))!;
  const codec: Codec = defineCodec({
    name,
    size,
    align: 1,
    weight: WEIGHT,
    needsWrite: size > 0,
    uniform: true,
    total: true,
    remake: () => codec,
    encode({ store }, offset, value) {
      if (matches(value) && factOf(value, "length") === size) return copy(value, store, offset);
      const found = matches(value) ? `one of ${factOf(value, "length")}` : show(value);
      throw new Fault("invalid-value", `expected a Uint8Array of ${size} bytes, found ${found}`, offset, offset + size);
    },
    decode(store, offset, { builds }, checked) {
      if (!checked) requireWritten(store, offset, offset + size, name);
      return builds ? store.bytes.slice(store.base + offset, store.base + offset + size) : undefined;
    },
  });
  return toLayout(codec);
}
