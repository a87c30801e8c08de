import type { Layout, SomeLayout, Value } from "../../types/layouts/layout.js";
import { strideOf } from "../codec/alignment.js";
import { fromBigInt } from "../codec/arguments.js";
import type { Counter, Tail } from "../codec/codec.js";
import { dataEnd, firstSlotPast } from "../codec/extent.js";
import { anyCodecOf, unrestricted } from "../codec/layout-value.js";
import { invalidValue } from "../codec/refusals.js";
import { readCopy } from "../fast-paths/read-copy.js";
import { type ByteSource, bytesToRead } from "../memory/borrowed.js";
import { MemoryError, requireInRange, show } from "../memory/errors.js";
import { surface } from "../memory/fault.js";

function tooShort(bytes: Uint8Array, start: number, needed: number | bigint, path: string, purpose = ""): MemoryError {
  const detail = `the input is too short: expected ${needed} bytes${purpose}, found ${bytes.length - start}`;
  return new MemoryError("out-of-bounds", detail, path, [bytes.length, start + Number(needed)]);
}

/** The length that the input gives its tail, once it is known to hold that many elements. */
function lengthIn(bytes: Uint8Array, start: number, { key, offset, element }: Tail, count: Counter): number {
  const found = readCopy(count.codec, bytes, start + count.offset, count.path);
  if (!(typeof found === "bigint" || Number.isInteger(found)) || (found as number) < 0)
    throw surface(invalidValue("a count, 0 or more", found, count.offset, count.codec.size), count.path, start);
  const length = BigInt(found as number | bigint);
  const needed = length && BigInt(offset + dataEnd(element)) + (length - 1n) * BigInt(strideOf(element));
  if (needed > bytes.length - start)
    throw tooShort(bytes, start, needed, key, ` for the ${length} elements that ${show(count.path)} counts`);
  return Number(length);
}

/**
 * Reads a value from bytes that came from outside, at `offset` and at any alignment. The source may be longer, and may
 * lack trailing padding. A counted `flexible` field takes its length from the bytes.
 *
 * @throws A `MemoryError`: `out-of-bounds` if the input is too short, or `invalid-value` if the bytes are no value.
 * @example
 * decode(struct({ kind: u8, on: bool }), Uint8Array.of(7, 1)); // => { kind: 7, on: true }
 */
export function decode<T extends SomeLayout = Layout>(
  layout: T,
  source: ByteSource,
  offset: number | bigint = 0,
): Value<T> {
  const codec = anyCodecOf(layout);
  const tail = codec.restriction?.tail;
  if (!tail?.count) unrestricted(codec, "");
  const bytes = bytesToRead(source);
  const start = fromBigInt(offset);
  requireInRange(start, 0, bytes.length, "an offset");
  const length = bytes.length - start;
  if (length < codec.size && length < dataEnd(codec))
    throw tooShort(bytes, start, dataEnd(codec), firstSlotPast(codec, length));
  return readCopy(tail?.count ? tail.sized(lengthIn(bytes, start, tail, tail.count)) : codec, bytes, start);
}
