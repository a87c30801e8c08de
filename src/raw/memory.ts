import type { Memory } from "../../types/api/raw.js";
import { fromBigInt } from "../codec/arguments.js";
import { codecOf, type Region, requireAlignment } from "../codec/codec.js";
import { forgetPadding } from "../codec/padding.js";
import { resetRegion } from "../codec/transfer.js";
import { borrowStore, type ByteSource } from "../memory/borrowed.js";
import { expected, MemoryError } from "../memory/errors.js";
import { freeStore, refusing } from "../memory/free.js";
import { Store } from "../memory/store.js";
import { toPlace } from "../place/handle.js";
import { adopt } from "./adopt.js";
import { type Bounds, requireAligned, requireWithin, toInteger } from "./bounds.js";
import { toPtr } from "./pointer.js";
import { pointeeOf } from "./unsized.js";

const FREED = /* @__PURE__ */ refusing("the memory was freed; use it before free()");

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

  #region(layout: unknown, at: unknown, ifMisaligned: string): Region {
    const codec = codecOf(layout);
    const { store } = this.#bounds;
    const offset = toInteger(at, "an offset");
    requireWithin(this.#bounds, offset, codec.size);
    requireAligned(this.#bounds, offset, codec, ifMisaligned);
    return { codec, store, offset, path: "" };
  }

  uninit(layout: unknown, offset: unknown = 0): unknown {
    const region = this.#region(layout, offset, "write with ptr(layout, offset).writeUnaligned(value)");
    resetRegion(region);
    return toPlace(region);
  }

  unsafeLoad(layout: unknown, offset: unknown = 0): unknown {
    const region = this.#region(layout, offset, "read with decode(layout, source, offset), which takes any alignment");
    adopt(region);
    forgetPadding(region);
    return toPlace(region);
  }

  ptr(layout: unknown, offset: unknown = 0): unknown {
    const start = toInteger(offset, "an offset");
    requireWithin(this.#bounds, start, 0);
    return toPtr(pointeeOf(layout), this.#bounds, start);
  }

  free(): void {
    const { store } = this.#bounds;
    // A second free is an error, but the values in a detached buffer still need their drops.
    if (this.#freed) store.open(0, "");
    this.#freed = true;
    freeStore(store, FREED);
  }
}

/** New memory, all unwritten, whose first byte has the alignment `align`. */
export function allocate(size: number | bigint, align: number | bigint): Memory {
  const bytes = fromBigInt(size) as number;
  if (!Number.isInteger(bytes) || bytes < 0)
    throw new MemoryError("invalid-layout", expected("a size that is a whole number, 0 or more", size));
  const alignment = fromBigInt(align);
  requireAlignment(alignment);
  return new MemoryHandle(new Store(bytes, alignment)) as Memory;
}

/** Memory over bytes that you already hold, all taken as unwritten. Nothing is copied. */
export function memoryOver(source: ByteSource): Memory {
  return new MemoryHandle(borrowStore(source)) as Memory;
}
