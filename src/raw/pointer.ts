import type { Layout } from "../../types/layout.js";
import type { Uninit } from "../../types/place.js";
import type { Ptr } from "../../types/raw.js";
import { arrayCodec } from "../layout/array.js";
import { type Codec, codecOf, type Region, strideOf } from "../layout/codec.js";
import { resolvePath } from "../layout/paths.js";
import { checkValue, endOf, moveValue, overwriting, writeValue } from "../layout/transfer.js";
import { throwAll } from "../memory/discard.js";
import { expected, joinPath, MemoryError } from "../memory/errors.js";
import { copyRange } from "../memory/store.js";
import { regionOfPlace } from "../place/handle.js";
import { type Bounds, requireAligned, requireInteger, requireWithin } from "./bounds.js";
import { swapRegions } from "./swap.js";

/** Checks that each boxed slot holds a value. Plain data has no destructor, so its bytes do not matter. */
function requireDroppable(region: Region): void {
  const { codec, store, offset, path } = region;
  if (!codec.owns || codec.opaque) return;
  if (!codec.group) return checkValue(region);
  for (const part of codec.parts!(store, offset, 0)) {
    requireDroppable({ codec: part.codec, store, offset: offset + part.offset, path: joinPath(path, `${part.key!}`) });
  }
}

export class Pointer {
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

  #access(aligned: boolean, size = this.#codec.size): Region {
    const { store } = this.#bounds;
    requireWithin(this.#bounds, this.#offset, size);
    if (aligned) requireAligned(store, this.#offset, this.#codec);
    return { codec: this.#codec, store, offset: this.#offset, path: "" };
  }

  /** Checks the bounds of both ends before the alignment of either, as Miri does. */
  #pair(other: unknown, size: number): [Region, Region] {
    const peer = Pointer.#require(other);
    if (peer.#codec.size !== this.#codec.size || peer.#codec.align !== this.#codec.align) {
      throw new MemoryError(
        "invalid-layout",
        `expected a pointer to ${this.#codec.name}, found one to ${peer.#codec.name}; cast it first`,
      );
    }
    this.#access(false, size);
    peer.#access(false, size);
    return [this.#access(true, size), peer.#access(true, size)];
  }

  #overwrite(target: Region, count: number, step: () => void): void {
    overwriting(target.store.ledger ? { ...target, codec: arrayCodec(this.#codec, count) } : target, step);
  }

  #copy(destination: unknown, count: number, mayOverlap: boolean): void {
    const size = this.#span(count);
    const [source, target] = this.#pair(destination, size);
    if (!mayOverlap && source.store === target.store && Math.abs(source.offset - target.offset) < size) {
      const range = [Math.max(source.offset, target.offset), Math.min(source.offset, target.offset) + size] as const;
      throw new MemoryError(
        "overlap",
        "expected separate ranges, found that source and destination overlap; use copyTo",
        "",
        range,
      );
    }
    this.#overwrite(target, count, () => copyRange(source.store, source.offset, target.store, target.offset, size));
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
    return moveValue(this.#access(true));
  }

  readUnaligned(): unknown {
    return moveValue(this.#access(false));
  }

  write(value: unknown): void {
    writeValue(this.#access(true), value, false);
  }

  writeUnaligned(value: unknown): void {
    writeValue(this.#access(false), value, false);
  }

  writeBytes(byte: unknown, count: number): void {
    if (typeof byte !== "number" || (byte & 0xff) !== byte)
      throw new MemoryError("invalid-value", expected("a byte from 0 to 255", byte));
    const size = this.#span(count);
    const target = this.#access(true, size);
    const { store, offset } = target;
    this.#overwrite(target, count, () => store.ledger?.evict(offset, offset + size));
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
    const region = this.#access(true);
    const { codec, store, offset } = region;
    requireDroppable(region);
    if (codec.owns) throwAll(store.ledger?.drop(store, offset, endOf(region), true) ?? []);
  }
}

export const toPtr = <T extends Layout>(codec: Codec, bounds: Bounds, offset: number): Ptr<T> =>
  new Pointer(codec, bounds, offset) as unknown as Ptr<T>;

/** A raw pointer to a place, which may reach that place's bytes and no others. */
export function ptrTo<T extends Layout>(place: Uninit<T>): Ptr<T> {
  const region = regionOfPlace(place);
  return toPtr(region.codec, { store: region.store, start: region.offset, end: endOf(region) }, region.offset);
}
