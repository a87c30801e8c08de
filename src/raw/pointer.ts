import type { Uninit } from "../../types/api/place.js";
import type { Ptr } from "../../types/api/raw.js";
import type { Layout } from "../../types/layouts/layout.js";
import { strideOf } from "../codec/alignment.js";
import type { Codec, Region } from "../codec/codec.js";
import { PRINT } from "../codec/describe.js";
import { unrestricted } from "../codec/layout-value.js";
import { resolvePath } from "../codec/paths.js";
import { endOf } from "../codec/transfer.js";
import { moveValue, write } from "../fast-paths/access.js";
import { adopt } from "../fast-paths/adopt.js";
import { expected, MemoryError } from "../memory/errors.js";
import { surface } from "../memory/fault.js";
import { addressPlus, showAddress } from "../memory/provenance.js";
import { copyRange } from "../memory/store.js";
import { regionOfPlace, toPlace } from "../place/place.js";
import { type Bounds, overlaps, requireAligned, requireWithin, toInteger } from "./bounds.js";
import { dropRegion } from "./drop.js";
import { addressed, type Position } from "./addressed.js";
import { swapRegions } from "./swap.js";
import { counted, pointeeOf, sizedAt, unsizedText } from "./unsized.js";
import { withSymbol } from "./with-symbol.js";

/** Runs an untyped write, which knows the bytes of a value that it would leak but not its path. */
function overwrite(step: () => void): void {
  try {
    step();
  } catch (error) {
    throw surface(error, "");
  }
}

const TYPED = "use readUnaligned and writeUnaligned";
const UNTYPED = "cast to u8 and count in bytes";

/** How far one view of foreign memory is stretched, before a pointer gets a view of its own. */
const MAX_FOREIGN_OFFSET = 2 ** 24;

/** What a `Ptr` is. */
export interface Cursor extends Position {
  readonly codec: Codec;
}

class Pointer {
  readonly #codec: Codec;
  readonly #bounds: Bounds;
  readonly #offset: number;

  constructor(codec: Codec, bounds: Bounds, offset: number) {
    this.#codec = codec;
    this.#bounds = bounds;
    this.#offset = offset;
  }

  static cursorOf(value: unknown): Cursor | undefined {
    return typeof value === "object" && value && #bounds in value ? value.#cursor() : undefined;
  }

  static #require(value: unknown): Pointer {
    if (typeof value === "object" && value && #bounds in value) return value;
    throw new MemoryError("invalid-value", expected("a pointer", value));
  }

  #cursor(): Cursor {
    return { codec: this.#codec, bounds: this.#bounds, offset: this.#offset };
  }

  #moved(codec: Codec, bytes: number): Pointer {
    const offset = this.#offset + bytes;
    const block = addressed(this.#bounds.store);
    if (block?.owned !== false) {
      requireWithin(this.#bounds, offset, 0);
    } else if (offset < 0 || offset > MAX_FOREIGN_OFFSET) {
      const far = block.locate(offset);
      return new Pointer(codec, far.bounds, far.offset);
    }
    return new Pointer(codec, this.#bounds, offset);
  }

  /** The layout, for an operation that needs to know its size beforehand. */
  #sized(): Codec {
    return unrestricted(this.#codec, "");
  }

  /** The bytes that `count` elements span, without the gap behind the last one. */
  #span(count: unknown): number {
    const elements = toInteger(count, "a count", 0);
    return elements && (elements - 1) * strideOf(this.#sized()) + this.#codec.size;
  }

  #access(codec: Codec, size = codec.size): Region {
    requireWithin(this.#bounds, this.#offset, size);
    return { codec, store: this.#bounds.store, offset: this.#offset, path: "" };
  }

  #ifAligned(region: Region, otherwise: string): Region {
    requireAligned(this.#bounds, this.#offset, region.codec, otherwise);
    return region;
  }

  /** The value that is here, however long it is. */
  #value(): Region {
    const codec = this.#codec;
    return this.#access(codec.restriction ? sizedAt(codec, this.#cursor()) : codec);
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
    const [mine, theirs] = [this.#access(this.#sized(), size), peer.#access(peer.#sized(), size)];
    return [this.#ifAligned(mine, UNTYPED), peer.#ifAligned(theirs, UNTYPED)];
  }

  #copy(destination: unknown, count: unknown, mayOverlap: boolean): void {
    const size = this.#span(count);
    const [source, target] = this.#pair(destination, size);
    if (!mayOverlap && overlaps(source, target, size, size)) {
      const detail = "expected separate ranges, found that source and destination overlap; use copyTo";
      const start = source.store === target.store ? source.offset : target.offset;
      const range = [Math.max(start, target.offset), Math.min(start, target.offset) + size] as const;
      throw new MemoryError("overlap", detail, "", range);
    }
    overwrite(() => copyRange(source.store, source.offset, target.store, target.offset, size));
  }

  get address(): number | bigint {
    const { store } = this.#bounds;
    store.open(0, "");
    return addressed(store)?.addressAt(this.#offset) ?? this.#offset;
  }

  add(count: unknown): Pointer {
    const stride = unsizedText(this.#codec)?.unitSize ?? strideOf(this.#sized());
    return this.#moved(this.#codec, toInteger(count, "a count") * stride);
  }

  byteAdd(count: unknown): Pointer {
    return this.#moved(this.#codec, toInteger(count, "a count"));
  }

  cast(layout: unknown): Pointer {
    return this.#moved(pointeeOf(layout), 0);
  }

  field(path: unknown): Pointer {
    const { codec, offset } = resolvePath(this.#codec, path);
    return this.#moved(codec, offset);
  }

  unsafeLoad(count?: unknown): unknown {
    addressed(this.#bounds.store)?.refresh();
    const region =
      count === undefined
        ? this.#value()
        : this.#access(counted(this.#codec, toInteger(count, "a count", 0), this.#cursor()));
    this.#ifAligned(region, "load the bytes as an array of u8, and decode them");
    adopt(region.codec, region.store, region.offset, "kept");
    return toPlace(region);
  }

  read(): unknown {
    return moveValue(this.#ifAligned(this.#value(), TYPED));
  }

  readUnaligned(): unknown {
    return moveValue(this.#value());
  }

  write(value: unknown): void {
    this.#ifAligned(this.#access(this.#sized()), TYPED);
    this.writeUnaligned(value);
  }

  writeUnaligned(value: unknown): void {
    const { codec, store, offset } = this.#access(this.#sized());
    write(codec, store, offset, value, "", false);
  }

  writeBytes(byte: unknown, count: unknown): void {
    if (typeof byte !== "number" || (byte & 0xff) !== byte)
      throw new MemoryError("invalid-value", expected("a byte from 0 to 255", byte));
    const size = this.#span(count);
    const { store, offset } = this.#ifAligned(this.#access(this.#sized(), size), UNTYPED);
    overwrite(() => store.ledger?.evict(offset, offset + size));
    store.bytes.fill(byte, store.base + offset, store.base + offset + size);
    store.mark(offset, offset + size);
    addressed(store)?.forget(offset, offset + size);
  }

  copyTo(destination: unknown, count: unknown): void {
    this.#copy(destination, count, true);
  }

  copyToNonoverlapping(destination: unknown, count: unknown): void {
    this.#copy(destination, count, false);
  }

  swap(other: unknown): void {
    overwrite(() => swapRegions(...this.#pair(other, this.#codec.size)));
  }

  dropInPlace(): void {
    dropRegion(this.#ifAligned(this.#value(), "take the value out with readUnaligned"));
  }

  /** Otherwise a decoded struct would lose its pointers to `{}`. Text, since JSON has no 64-bit integers. */
  toJSON(): string {
    return showAddress(addressPlus(addressed(this.#bounds.store)?.address ?? 0, this.#offset));
  }

  toString(): string {
    return `Ptr<${this.#codec.name}> ${this.toJSON()}`;
  }
}

const PrintablePointer = /* @__PURE__ */ withSymbol(Pointer, PRINT, "toString");

export const cursorOf = (value: unknown): Cursor | undefined => Pointer.cursorOf(value);

export const toPtr = <T extends Layout>(codec: Codec, bounds: Bounds, offset: number): Ptr<T> =>
  new PrintablePointer(codec, bounds, offset) as unknown as Ptr<T>;

/**
 * Gives a raw pointer to a place. It can reach that place's bytes and no others. Its type does not say what is written.
 *
 * @throws A `MemoryError`: `use-after-free` if the memory is gone.
 * @example
 * ptrTo(init(struct({ x: u8, y: u8 }), { x: 1, y: 2 })).field("y").read(); // => 2
 */
export function ptrTo<T extends Layout>(place: Uninit<T>): Ptr<T> {
  const region = regionOfPlace(place);
  const { codec, store, offset } = region;
  // A place that was loaded from an address may be better aligned than its store is declared to be.
  const block = addressed(store);
  const bounds = {
    store,
    start: offset,
    end: endOf(region),
    byAddress: !!block && (!block.owned || store.align < codec.align),
  };
  requireWithin(bounds, offset, 0);
  return toPtr(codec, bounds, offset);
}
