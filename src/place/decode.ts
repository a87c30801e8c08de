import type { Layout, Value } from "../../types/layouts/layout.js";
import { strideOf } from "../codec/alignment.js";
import { fromBigInt } from "../codec/arguments.js";
import { BORROW, type Codec, type Counter, type Tail } from "../codec/codec.js";
import { dataEnd, firstSlotPast } from "../codec/extent.js";
import { anyCodecOf, unrestricted } from "../codec/layout-handle.js";
import { invalidValue } from "../codec/refusals.js";
import { isIndexIn } from "../codec/shortcuts.js";
import { requireDecodable } from "../codec/transfer.js";
import { DECLINED } from "../fast-paths/declining.js";
import { MAX_ROUTINE_BYTES } from "../fast-paths/plan.js";
import { canRead, tryRead } from "../fast-paths/routines.js";
import { type ByteSource, currentBytes } from "../memory/borrowed.js";
import { MemoryError, requireInRange, show } from "../memory/errors.js";
import { surface } from "../memory/fault.js";
import { openStore, type Store } from "../memory/store.js";

/** The bytes from where a value starts to the end of its source. */
interface Input {
  readonly bytes: Uint8Array;
  /** Where they start in the source, from which errors count. */
  readonly start: number;
}

function tooShort({ bytes, start }: Input, needed: number | bigint, path: string, purpose = ""): MemoryError {
  const detail = `the input is too short: expected ${needed} bytes${purpose}, found ${bytes.length}`;
  return new MemoryError("out-of-bounds", detail, path, [start + bytes.length, start + Number(needed)]);
}

function requireData(codec: Codec, input: Input): void {
  const { length } = input.bytes;
  if (length < codec.size && length < dataEnd(codec))
    throw tooShort(input, dataEnd(codec), firstSlotPast(codec, length));
}

/** From a copy, so that neither user code nor another thread changes the bytes half-way. */
function decodeCopy(codec: Codec, { bytes, start }: Input, offset: number, path: string): unknown {
  requireDecodable(codec, path);
  const store = openStore(codec.size, codec.align, path);
  store.bytes.set(bytes.subarray(offset, offset + codec.size), store.base);
  store.mark(0, codec.size);
  try {
    return codec.decode(store, 0, BORROW, false);
  } catch (error) {
    throw surface(error, path, start + offset);
  }
}

/** The length that the input gives its tail, once it is known to hold that many elements. */
function lengthIn(input: Input, { key, offset, element }: Tail, count: Counter): number {
  const found = decodeCopy(count.codec, input, count.offset, count.path);
  if (!(typeof found === "bigint" || Number.isInteger(found)) || (found as number) < 0)
    throw surface(invalidValue("a count, 0 or more", found, count.offset, count.codec.size), count.path, input.start);
  const length = BigInt(found as number | bigint);
  const needed = length && BigInt(offset + dataEnd(element)) + (length - 1n) * BigInt(strideOf(element));
  if (needed > input.bytes.length)
    throw tooShort(input, needed, key, ` for the ${length} elements that ${show(count.path)} counts`);
  return Number(length);
}

/** Every byte counts as written. A routine has loaded them all before any user code runs, so one store serves every call. */
let scratch: Store | undefined;

function createScratch(): Store {
  const store = openStore(MAX_ROUTINE_BYTES, 1);
  store.mark(0, MAX_ROUTINE_BYTES);
  return store;
}

/** A hot layout's value in a `Uint8Array`. Copying a packet costs less than making a view of it. */
function tryDecode(codec: Codec, source: unknown, start: unknown): unknown {
  const { size } = codec;
  if (codec.restriction || size === 0 || size > MAX_ROUTINE_BYTES) return DECLINED;
  if (!ArrayBuffer.isView(source) || !(source instanceof Uint8Array)) return DECLINED;
  if (!isIndexIn(Infinity, start) || source[start + size - 1] === undefined || !canRead(codec)) return DECLINED;
  const { bytes } = (scratch ??= createScratch());
  for (let index = 0; index < size; index++) bytes[index] = source[start + index]!;
  return tryRead(codec, scratch, 0);
}

/**
 * The validated value at `offset` of bytes from outside, at any alignment. The source may be longer,
 * and may lack trailing padding. A counted `flexible` tail takes its length from the bytes.
 */
export function decode<T extends Layout>(layout: T, source: ByteSource, offset: number | bigint = 0): Value<T> {
  const codec = anyCodecOf(layout);
  const value = tryDecode(codec, source, offset);
  return value === DECLINED ? decodeAny(codec, source, offset) : value;
}

function decodeAny(codec: Codec, source: unknown, offset: unknown): unknown {
  const tail = codec.restriction?.tail;
  if (!tail?.count) unrestricted(codec, "");
  const bytes = currentBytes(source);
  const start = fromBigInt(offset);
  requireInRange(start, 0, bytes.length, "an offset");
  const input = { bytes: bytes.subarray(start), start };
  requireData(codec, input);
  if (!tail?.count) return decodeCopy(codec, input, 0, "");
  const sized = tail.sized(lengthIn(input, tail, tail.count));
  const value = tryDecode(sized, input.bytes, 0);
  return value === DECLINED ? decodeCopy(sized, input, 0, "") : value;
}
