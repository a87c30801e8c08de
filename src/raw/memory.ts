import type { Memory } from "../../types/api/raw.js";
import { requireAlignment } from "../codec/alignment.js";
import { fromBigInt } from "../codec/arguments.js";
import type { Codec } from "../codec/codec.js";
import { codecOf } from "../codec/layout-value.js";
import { resetRegion } from "../codec/transfer.js";
import { adopt } from "../fast-paths/adopt.js";
import { lowMask, putMask } from "../memory/bits.js";
import { borrowStore, type ByteSource } from "../memory/borrowed.js";
import { expected, MemoryError } from "../memory/errors.js";
import { freeStore } from "../memory/free.js";
import { takingShortcuts } from "../memory/shortcuts.js";
import { createStore, type Store } from "../memory/store.js";
import { Place } from "../place/place.js";
import { type Bounds, requireAligned, requireWithin, toInteger } from "./bounds.js";
import { toPtr } from "./pointer.js";
import { pointeeOf } from "./unsized.js";

const isAlignedOffset = (at: unknown, align: number): at is number =>
  typeof at === "number" && (at & -align) >>> 0 === at;

/** What nearly every call passes, told apart from the rest in few steps. */
const fits = (store: Store, { size, align }: Codec, at: unknown): at is number =>
  isAlignedOffset(at, align) &&
  align <= store.align &&
  size !== 0 &&
  at + size <= store.size &&
  store.isOpenTo(store.base + at + size);

/**
 * Resets a small place in borrowed bytes that have never held a boxed value or a pointer, which takes
 * only a mask. Those start at 0 and suit any alignment. Short enough for an engine to inline.
 */
function tryReset(store: Store, { size, align }: Codec, at: unknown): at is number {
  if (!isAlignedOffset(at, align) || size === 0 || size > 32 || !store.isOpenTo(at + size)) return false;
  if (store.state !== "borrowed" || store.ledger !== undefined || store.provenance !== undefined) return false;
  putMask(store.bits, at, lowMask(size), 0);
  return true;
}

class MemoryValue {
  readonly #bounds: Bounds;

  constructor(store: Store) {
    this.#bounds = { store, start: 0, end: Infinity };
  }

  get size(): number {
    const { store } = this.#bounds;
    store.open(0, "");
    return store.size;
  }

  /** The checked offset of a place, which is then open. */
  #locate(codec: Codec, at: unknown, ifMisaligned: string): number {
    const offset = toInteger(at, "an offset");
    requireWithin(this.#bounds, offset, codec.size);
    requireAligned(this.#bounds, offset, codec, ifMisaligned);
    return offset;
  }

  #reset(codec: Codec, at: unknown): number {
    const offset = this.#locate(codec, at, "write with ptr(layout, offset).writeUnaligned(value)");
    resetRegion({ codec, store: this.#bounds.store, offset, path: "" });
    return offset;
  }

  uninit(layout: unknown, at: unknown = 0): unknown {
    const codec = codecOf(layout);
    const { store } = this.#bounds;
    return new Place(codec, store, takingShortcuts && tryReset(store, codec, at) ? at : this.#reset(codec, at));
  }

  unsafeLoad(layout: unknown, at: unknown = 0): unknown {
    const codec = codecOf(layout);
    const { store } = this.#bounds;
    const offset =
      takingShortcuts && fits(store, codec, at)
        ? at
        : this.#locate(codec, at, "read with decode(layout, source, offset), which takes any alignment");
    adopt(codec, store, offset, "forgotten");
    return new Place(codec, store, offset);
  }

  ptr(layout: unknown, offset: unknown = 0): unknown {
    const start = toInteger(offset, "an offset");
    requireWithin(this.#bounds, start, 0);
    return toPtr(pointeeOf(layout), this.#bounds, start);
  }

  free(): void {
    const { store } = this.#bounds;
    // A second free is an error, but the values in a detached buffer still need their drops.
    if (store.hasEnded) store.open(0, "");
    freeStore(store);
  }
}

/**
 * Allocates `size` unwritten bytes, in which you put places at offsets of your choice. The first byte has the alignment
 * `align`.
 *
 * @throws A `MemoryError`: `invalid-layout` for a size that is no whole number or an alignment that is no power of two,
 * or `limit` beyond 4 GiB.
 * @example
 * const memory = allocate(8, 4);
 * memory.uninit(u32, 4).write(7).read(); // => 7
 */
export function allocate(size: number | bigint, align: number | bigint): Memory {
  const bytes = fromBigInt(size) as number;
  if (!Number.isInteger(bytes) || bytes < 0)
    throw new MemoryError("invalid-layout", expected("a size that is a whole number, 0 or more", size));
  const alignment = fromBigInt(align);
  requireAlignment(alignment);
  return new MemoryValue(createStore(bytes, alignment)) as Memory;
}

/**
 * Lets you put places in bytes that you already hold. Nothing is copied, and every byte counts as unwritten at first.
 *
 * @throws A `MemoryError`: `invalid-value` unless the source is a buffer or a view of one.
 * @example
 * const bytes = new Uint8Array(2);
 * memoryOver(bytes).uninit(u16).write(258);
 * bytes; // => Uint8Array(2) [ 2, 1 ]
 */
export function memoryOver(source: ByteSource): Memory {
  return new MemoryValue(borrowStore(source)) as Memory;
}
