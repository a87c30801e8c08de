import type { Codec, Region } from "../codec/codec.js";
import { expected, MemoryError } from "../memory/errors.js";
import type { Store } from "../memory/store.js";

/** The bytes that a pointer may reach. An `end` of `Infinity` follows a memory that grows. */
export interface Bounds {
  readonly store: Store;
  readonly start: number;
  readonly end: number;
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
  if (end !== Infinity) return "a pointer from ptrTo reaches only its place, so point at the whole that you need";
  if (offset < 0 && offset >= -(2 ** 31) && offset >>> 0 < store.size)
    return "WebAssembly returns an address above 2 GiB as a negative number, so pass address >>> 0";
  return "check the offset, which is in bytes, and any count, which is in elements";
}

/** Judged by the declared alignment and the offset, never by a real address, so that nothing passes by luck. */
export function requireAligned(store: Store, offset: number, { align, size, name }: Codec, otherwise: string): void {
  if (store.align >= align && offset % align === 0) return;
  let has = 1;
  while (has < store.align && offset % (has * 2) === 0) has *= 2;
  throw new MemoryError(
    "misaligned",
    `expected alignment ${align} for ${name}, found ${has}; align the memory and the offset, or ${otherwise}`,
    "",
    [offset, offset + size],
  );
}

export function requireInteger(value: unknown, what: string, min = -Infinity): asserts value is number {
  if (!Number.isInteger(value) || (value as number) < min) {
    throw new MemoryError(
      "out-of-bounds",
      expected(`${what} that is a whole number${min === 0 ? ", 0 or more" : ""}`, value),
    );
  }
}

/** Whether two ranges share a byte. Two memories over one buffer do, though each has its own state. */
export function overlaps(a: Region, b: Region, size: number): boolean {
  const addressOf = ({ store, offset }: Region): number => store.bytes.byteOffset + store.base + offset;
  return a.store.bytes.buffer === b.store.bytes.buffer && Math.abs(addressOf(a) - addressOf(b)) < size;
}
