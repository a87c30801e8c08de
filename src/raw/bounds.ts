import { fromBigInt } from "../codec/arguments.js";
import type { Codec, Region } from "../codec/codec.js";
import { ownerOf } from "../memory/borrowed.js";
import { expected, MemoryError } from "../memory/errors.js";
import { addressMinus, lowBits } from "../memory/provenance.js";
import type { Store } from "../memory/store.js";
import { addressed } from "./addressed.js";

/** The bytes that a pointer may reach. An `end` of `Infinity` follows a memory that grows. */
export interface Bounds {
  readonly store: Store;
  readonly start: number;
  readonly end: number;
  /** Set where the pointer came from an address: its real alignment counts, as foreign code chose it by that. */
  readonly byAddress?: boolean;
}

/** Opens the store for `size` bytes at `offset`, which must lie within the bounds. */
export function requireWithin(bounds: Bounds, offset: number, size: number): void {
  const { store, start, end } = bounds;
  // Freed or detached memory is reported first, and a borrowed store learns its current size.
  const fits = offset >= start && offset + size <= Math.min(end, store.size);
  // Opening no bytes is the slow way, which asks the source again.
  store.open(fits ? offset + size || Math.min(1, store.size) : 0, "");
  const limit = Math.min(end, store.size);
  if (offset < start || offset + size > limit) {
    const access = size ? `${size} bytes at offset ${offset}` : `a pointer to offset ${offset}`;
    const detail = `expected to stay within bytes ${start}..${limit}, found ${access}; ${advice(bounds, offset)}`;
    throw new MemoryError("out-of-bounds", detail, "", [offset, offset + size]);
  }
}

function advice({ store, end }: Bounds, offset: number): string {
  if (addressed(store))
    return "a pointer reaches only the block or the place that it came from, so check the layout and any count";
  if (end !== Infinity) return "a pointer from ptrTo reaches only its place, so point at the whole that you need";
  if (offset < 0 && offset >= -(2 ** 31) && offset >>> 0 < store.size)
    return "WebAssembly returns an address above 2 GiB as a negative number, so pass address >>> 0";
  return "check the offset, which is in bytes, and any count, which is in elements";
}

/** Judged by the declared alignment and the offset, so that nothing passes by a lucky address. */
export function requireAligned(bounds: Bounds, offset: number, { align, size, name }: Codec, otherwise: string): void {
  const { store, byAddress } = bounds;
  const declared = byAddress ? Infinity : store.align;
  const position = byAddress ? lowBits(addressed(store)!.address) + offset : offset;
  if (declared >= align && position % align === 0) return;
  let has = 1;
  while (has < declared && position % (has * 2) === 0) has *= 2;
  throw new MemoryError(
    "misaligned",
    `expected alignment ${align} for ${name}, found ${has}; align the memory and the offset, or ${otherwise}`,
    "",
    [offset, offset + size],
  );
}

export function toInteger(value: unknown, what: string, min = -Infinity): number {
  const integer = fromBigInt(value);
  if (Number.isInteger(integer) && (integer as number) >= min) return integer as number;
  throw new MemoryError(
    "out-of-bounds",
    expected(`${what} that is a whole number${min === 0 ? ", 0 or more" : ""}`, value),
  );
}

/** Whether two ranges share a byte. Two memories over one buffer do, though each has its own state. */
export function overlaps(a: Region, b: Region, sizeOfA = a.codec.size, sizeOfB = b.codec.size): boolean {
  const startOf = ({ store, offset }: Region): number => store.bytes.byteOffset + store.base + offset;
  const first = addressed(a.store);
  const second = addressed(b.store);
  // Foreign memory has a buffer for each pointer, so that only addresses tell.
  const byAddress = first && second && first.addressSpace === second.addressSpace;
  if (!byAddress && ownerOf(a.store.bytes) !== ownerOf(b.store.bytes)) return false;
  const ahead = byAddress ? addressMinus(second.address, first.address) + b.offset - a.offset : startOf(b) - startOf(a);
  return Math.max(0, ahead) < Math.min(sizeOfA, ahead + sizeOfB);
}
