import type { Memory } from "../../types/api/raw.js";
import { codecOf, type Region, requireAlignment } from "../codec/codec.js";
import { forgetPadding } from "../codec/padding.js";
import { checkValue, endOf, resetRegion } from "../codec/transfer.js";
import { copyBits, createBits } from "../memory/bits.js";
import { borrowStore, type ByteSource } from "../memory/borrowed.js";
import { expected, MemoryError } from "../memory/errors.js";
import { freeStore } from "../memory/free.js";
import { Store } from "../memory/store.js";
import { toPlace } from "../place/handle.js";
import { type Bounds, requireAligned, requireInteger, requireWithin } from "./bounds.js";
import { toPtr } from "./pointer.js";

/** Takes a region's bytes as written by someone else. If they are no value, the state stays as it was. */
function adopt(region: Region): void {
  const { codec, store, offset } = region;
  const before = createBits(codec.size);
  copyBits(store.bits, store.base + offset, before, 0, codec.size);
  store.mark(offset, endOf(region));
  try {
    checkValue(region);
  } catch (error) {
    copyBits(before, 0, store.bits, store.base + offset, codec.size);
    throw error;
  }
  forgetPadding(region);
}

class MemoryHandle {
  readonly #bounds: Bounds;
  #freed = false;

  constructor(store: Store) {
    this.#bounds = { store, start: 0, end: Infinity };
  }

  get size(): number {
    const { store } = this.#bounds;
    store.open(0, "");
    return store.size;
  }

  #region(layout: unknown, offset: unknown): Region {
    const codec = codecOf(layout);
    const { store } = this.#bounds;
    requireInteger(offset, "an offset");
    requireWithin(this.#bounds, offset, codec.size);
    requireAligned(store, offset, codec, "make the layout a packed struct");
    return { codec, store, offset, path: "" };
  }

  uninit(layout: unknown, offset: unknown = 0): unknown {
    const region = this.#region(layout, offset);
    resetRegion(region);
    return toPlace(region);
  }

  unsafeLoad(layout: unknown, offset: unknown = 0): unknown {
    const region = this.#region(layout, offset);
    adopt(region);
    return toPlace(region);
  }

  ptr(layout: unknown, offset: unknown = 0): unknown {
    requireInteger(offset, "an offset");
    return toPtr(codecOf(layout), this.#bounds, offset);
  }

  free(): void {
    const { store } = this.#bounds;
    // A second free is an error, but the values in a detached buffer still need their drops.
    if (this.#freed) store.open(0, "");
    this.#freed = true;
    freeStore(store);
  }
}

/** New memory, all unwritten, whose first byte has the alignment `align`. */
export function allocate(size: number, align: number): Memory {
  if (!Number.isInteger(size) || size < 0)
    throw new MemoryError("invalid-layout", expected("a size that is a whole number, 0 or more", size));
  requireAlignment(align);
  return new MemoryHandle(new Store(size, align)) as Memory;
}

/** Memory over bytes that you already hold, all taken as unwritten. Nothing is copied. */
export function memoryOver(source: ByteSource): Memory {
  return new MemoryHandle(borrowStore(source)) as Memory;
}
