import type { Layout } from "../../types/layouts/layout.js";
import type { Uninit } from "../../types/api/place.js";
import type { Ptr } from "../../types/api/raw.js";
import { type Codec, codecOf, type Region, strideOf } from "../codec/codec.js";
import { resolvePath } from "../codec/paths.js";
import { endOf, moveValue, writeValue } from "../codec/transfer.js";
import { expected, MemoryError } from "../memory/errors.js";
import { surface } from "../memory/fault.js";
import { copyRange } from "../memory/store.js";
import { regionOfPlace } from "../place/handle.js";
import { type Bounds, overlaps, requireAligned, requireInteger, requireWithin } from "./bounds.js";
import { dropRegion } from "./drop.js";
import { swapRegions } from "./swap.js";

/** Runs an untyped write, which knows the bytes of a value that it would leak but not its path. */
function overwrite(step: () => void): void {
  try {
    step();
  } catch (error) {
    throw surface(error, "");
  }
}

function ifAligned(region: Region, otherwise: string): Region {
  requireAligned(region.store, region.offset, region.codec, otherwise);
  return region;
}

const TYPED = "use readUnaligned and writeUnaligned";
const UNTYPED = "cast to u8 and count in bytes";

class Pointer {
  readonly #codec: Codec;
  readonly #bounds: Bounds;
  readonly #offset: number;

  constructor(codec: Codec, bounds: Bounds, offset: number) {
    requireWithin(bounds, offset, 0);
    this.#codec = codec;
    this.#bounds = bounds;
    this.#offset = offset;
  }

  static #require(value: unknown): Pointer {
    if (typeof value === "object" && value && #bounds in value) return value;
    throw new MemoryError("invalid-value", expected("a pointer", value));
  }

  /** The bytes that `count` elements span, without the gap behind the last one. */
  #span(count: unknown): number {
    requireInteger(count, "a count", 0);
    return count && (count - 1) * strideOf(this.#codec) + this.#codec.size;
  }

  #access(size = this.#codec.size): Region {
    const { store } = this.#bounds;
    requireWithin(this.#bounds, this.#offset, size);
    return { codec: this.#codec, store, offset: this.#offset, path: "" };
  }

  /** Checks the bounds of both ends before the alignment of either. */
  #pair(other: unknown, size: number): [Region, Region] {
    const peer = Pointer.#require(other);
    if (peer.#codec.size !== this.#codec.size || peer.#codec.align !== this.#codec.align) {
      throw new MemoryError(
        "invalid-layout",
        `expected a pointer to ${this.#codec.name}, found one to ${peer.#codec.name}; cast it first`,
      );
    }
    const [mine, theirs] = [this.#access(size), peer.#access(size)];
    return [ifAligned(mine, UNTYPED), ifAligned(theirs, UNTYPED)];
  }

  #copy(destination: unknown, count: number, mayOverlap: boolean): void {
    const size = this.#span(count);
    const [source, target] = this.#pair(destination, size);
    if (!mayOverlap && overlaps(source, target, size)) {
      const detail = "expected separate ranges, found that source and destination overlap; use copyTo";
      const start = source.store === target.store ? source.offset : target.offset;
      const range = [Math.max(start, target.offset), Math.min(start, target.offset) + size] as const;
      throw new MemoryError("overlap", detail, "", range);
    }
    overwrite(() => copyRange(source.store, source.offset, target.store, target.offset, size));
  }

  add(count: unknown): Pointer {
    requireInteger(count, "a count");
    return this.byteAdd(count * strideOf(this.#codec));
  }

  byteAdd(count: unknown): Pointer {
    requireInteger(count, "a count");
    return new Pointer(this.#codec, this.#bounds, this.#offset + count);
  }

  cast(layout: unknown): Pointer {
    return new Pointer(codecOf(layout), this.#bounds, this.#offset);
  }

  field(path: unknown): Pointer {
    const { codec, offset } = resolvePath(this.#codec, path);
    return new Pointer(codec, this.#bounds, this.#offset + offset);
  }

  read(): unknown {
    return moveValue(ifAligned(this.#access(), TYPED));
  }

  readUnaligned(): unknown {
    return moveValue(this.#access());
  }

  write(value: unknown): void {
    writeValue(ifAligned(this.#access(), TYPED), value, false);
  }

  writeUnaligned(value: unknown): void {
    writeValue(this.#access(), value, false);
  }

  writeBytes(byte: unknown, count: number): void {
    if (typeof byte !== "number" || (byte & 0xff) !== byte)
      throw new MemoryError("invalid-value", expected("a byte from 0 to 255", byte));
    const size = this.#span(count);
    const { store, offset } = ifAligned(this.#access(size), UNTYPED);
    overwrite(() => store.ledger?.evict(offset, offset + size));
    store.bytes.fill(byte, store.base + offset, store.base + offset + size);
    store.mark(offset, offset + size);
  }

  copyTo(destination: unknown, count: number): void {
    this.#copy(destination, count, true);
  }

  copyToNonoverlapping(destination: unknown, count: number): void {
    this.#copy(destination, count, false);
  }

  swap(other: unknown): void {
    swapRegions(...this.#pair(other, this.#codec.size));
  }

  dropInPlace(): void {
    dropRegion(ifAligned(this.#access(), "take the value out with readUnaligned"));
  }
}

export const toPtr = <T extends Layout>(codec: Codec, bounds: Bounds, offset: number): Ptr<T> =>
  new Pointer(codec, bounds, offset) as unknown as Ptr<T>;

/** A raw pointer to a place, which may reach that place's bytes and no others. */
export function ptrTo<T extends Layout>(place: Uninit<T>): Ptr<T> {
  const region = regionOfPlace(place);
  return toPtr(region.codec, { store: region.store, start: region.offset, end: endOf(region) }, region.offset);
}
