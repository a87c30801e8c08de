import type { Codec } from "../layout/codec.js";
import { expected, MemoryError } from "../memory/errors.js";
import type { Store } from "../memory/store.js";

/** The bytes that a pointer may reach. An `end` of `Infinity` follows a memory that grows. */
export interface Bounds {
  readonly store: Store;
  readonly start: number;
  readonly end: number;
}

/** Opens the store for `size` bytes at `offset`, which must lie within the bounds. */
export function requireWithin({ store, start, end }: Bounds, offset: number, size: number): void {
  // Freed or detached memory is reported first, and a borrowed store learns its current size.
  store.open(offset >= start && offset + size <= Math.min(end, store.size) ? offset + size : 0, "");
  const limit = Math.min(end, store.size);
  if (offset < start || offset + size > limit) {
    const access = size ? `${size} bytes at offset ${offset}` : `a pointer to offset ${offset}`;
    throw new MemoryError("out-of-bounds", `expected to stay within bytes ${start}..${limit}, found ${access}`, "", [
      offset,
      offset + size,
    ]);
  }
}

/** Judged by the declared alignment and the offset, never by a real address, so that nothing passes by luck. */
export function requireAligned(store: Store, offset: number, { align, size, name }: Codec): void {
  if (store.align >= align && offset % align === 0) return;
  let has = 1;
  while (has < store.align && offset % (has * 2) === 0) has *= 2;
  throw new MemoryError(
    "misaligned",
    `expected alignment ${align} for ${name}, found ${has}; align the memory and the offset, or use readUnaligned and writeUnaligned`,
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
