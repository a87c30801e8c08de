import { Block } from "../arena/block.js";
import { lengthIn, NO_ELEMENT, requireCount } from "../arena/hand-over.js";
import { isOne, isTarget, mismatchOf } from "../arena/pointees.js";
import { requireCounts } from "../arena/pointer-map.js";
import { strideOf } from "../codec/alignment.js";
import type { NumberType } from "../codec/code.js";
import type { Codec, PointerRules, Region, TextRules } from "../codec/codec.js";
import { isList, isRecord } from "../codec/fields.js";
import { differenceOf } from "../codec/meaning.js";
import { MAX_UNITS_PER_UNIT } from "../codec/text.js";
import { factOf, isTypedArray } from "../codec/typed-arrays.js";
import { peeled } from "../codec/wrappers.js";
import { check } from "../fast-paths/access.js";
import { below, expected, MemoryError } from "../memory/errors.js";
import { placed } from "../memory/fault.js";
import { takingShortcuts } from "../memory/shortcuts.js";
import { NO_BYTES, storeOfBytes } from "../memory/store.js";
import { Place } from "../place/place.js";
import { cursorOf } from "../raw/pointer.js";
import { arraysOf, unsizedText } from "../raw/unsized.js";
import { asArgument } from "./as-argument.js";
import type { LibraryMemory } from "./library-memory.js";
import { hasPointers, Staged } from "./staged.js";
import { nameOfView } from "./views.js";

/** A shorter text gets room for its longest encoding, which costs less than measuring it first. */
const MAX_TEXT_UNMEASURED = 16_384;

/** Whether an argument is one value, and no list of them. A layout's own value may be a list too. */
function isOneValue(codec: Codec, value: unknown, isCounted: boolean): boolean {
  if (!isRecord(value) || !isList(value)) return true;
  const { kind, parts, pointer } = peeled(codec).given;
  if (kind === "blob" || pointer) return ArrayBuffer.isView(value);
  // Its values are the user's own, and may be lists.
  if (kind === "convert") return !isCounted;
  if (kind !== "array" && kind !== "tuple") return false;
  const [first] = parts!(undefined, 0, 0);
  return value.length === 0 ? !first : !!first && isOneValue(first.codec, value[0], isCounted);
}

/** What a pointer parameter, or a pointer in an argument, leads to: the rules that an argument is held to. */
export class Pointee {
  /** A `void *` has none. */
  readonly codec: Codec | undefined;
  readonly text: TextRules | undefined;
  readonly align: number;
  /** The bytes from one element to the next. */
  readonly stride: number;
  /** The typed array that can stand for it. */
  readonly arrayName: string | undefined;
  #zerosWillDo: boolean | undefined;

  constructor(readonly rules: PointerRules) {
    const codec = (this.codec = rules.pointee());
    const content = codec && peeled(codec).content;
    const text = (this.text = codec && unsizedText(codec));
    const numbers = text ? `Uint${text.unitSize * 8}` : content?.restriction ? undefined : content?.numberType;
    // The engine's own string, which it compares by identity.
    this.arrayName = numbers && globalThis[`${numbers as NumberType}Array`].name;
    this.align = codec?.align ?? 1;
    this.stride = text?.unitSize ?? ((codec && strideOf(codec)) || 1);
  }

  /** Refuses a count that is no whole number from 0 to `length`. Without a count, C may use all. */
  counted(count: unknown, length: number, path: string): number {
    try {
      return count === undefined ? length : requireCount(this.rules.count, count, length);
    } catch (error) {
      throw placed(error, path);
    }
  }

  /** C is given one element of zeros for a list that is empty. Without a count, it may well use that. */
  #requireElement(count: unknown, path: string): void {
    const { codec } = this;
    if (count !== undefined || !codec || this.text) return;
    // An array is a length that C relies on, as that of a key.
    this.#zerosWillDo ??=
      !["array", "blob", "text"].includes(peeled(peeled(codec).content).stored.kind) &&
      !check(codec, storeOfBytes(NO_BYTES.bytes, codec.size), 0);
    if (!this.#zerosWillDo) throw new MemoryError("out-of-bounds", NO_ELEMENT, path);
  }

  takes(view: ArrayBufferView): boolean {
    return this.codec === undefined || nameOfView(view) === this.arrayName;
  }

  wrongArray(view: ArrayBufferView, path: string): MemoryError {
    const wanted = this.arrayName ? `a ${this.arrayName}` : `a place of ${this.codec!.name} from lib.arena()`;
    const found = nameOfView(view);
    return new MemoryError("invalid-value", `expected ${wanted}, found a ${found}`, path);
  }

  /** How many of the `size` bytes of a typed array C may use. */
  bytesUsed(size: number, count: unknown, path: string): number {
    const { stride } = this;
    const elements = this.counted(count, Math.floor(size / stride), path);
    if (size === 0) this.#requireElement(count, path);
    if (size % stride === 0) return elements * stride;
    throw new MemoryError("out-of-bounds", `expected whole elements of ${stride} bytes, found ${size} bytes`, path);
  }

  /** The bytes that a string needs at most, with its NUL. */
  roomFor(text: string, path: string): number {
    const units = text.length <= MAX_TEXT_UNMEASURED ? text.length * MAX_UNITS_PER_UNIT : this.#measure(text, path);
    return (units + 1) * this.stride;
  }

  #measure(text: string, path: string): number {
    const units = this.text!.put(text, NO_BYTES.view, 0, 0);
    if (units === undefined) throw this.wrongText(text, path);
    return units;
  }

  wrongText(value: unknown, path: string): MemoryError {
    const wanted = `a string that ${this.text!.format} can hold, with no NUL`;
    return new MemoryError("invalid-value", expected(wanted, value), path);
  }

  /**
   * Says if a value is a `Ptr` or a place that C can reach, and gives a copy of any other place. One that has the very
   * layout and no pointers needs no copy on the way, and is given as it is.
   */
  examine(
    value: unknown,
    count: unknown,
    path: string,
    memory: LibraryMemory,
  ): "reachable" | Staged | Region | undefined {
    const codec = this.codec!;
    const place = Place.regionOf(value);
    const found = (place ?? cursorOf(value))?.codec;
    // A place or a `Ptr` is also a value, of a layout that is itself a pointer.
    if (!found || (found !== codec && peeled(codec).stored.pointer && !isTarget(found, codec))) return undefined;
    const block = place && Block.of(place.store);
    if (!place || (block && memory.admits(block))) return "reachable";
    if (takingShortcuts && found === codec && codec.uniform && codec.size > 0 && count === undefined) return place;
    if (!isTarget(place.codec, codec)) throw otherLayout(mismatchOf(place.codec, codec), path);
    if (this.counted(count, lengthIn(place.codec.size, codec), path) === 0) this.#requireElement(count, path);
    return Staged.copyOf(place, codec, path, hasPointers(place.codec) || hasPointers(codec) ? memory : undefined);
  }

  isOneValue(value: unknown): boolean {
    const codec = this.codec!;
    // For a `void **`, a typed array of addresses is the list, and not the target of its one element.
    if (codec.restriction || (codec.pointer && ArrayBuffer.isView(value) && this.takes(value))) return false;
    return isOneValue(codec, value, this.rules.count !== undefined);
  }

  /** The layout of an argument that is one value, a list of them, or a struct with a tail. */
  layoutOf(value: unknown, count: unknown, path: string): Codec {
    const codec = this.codec!;
    const tail = codec.restriction?.tail;
    const isOne = this.isOneValue(value);
    const list = isOne ? undefined : tail && isRecord(value) ? value[tail.key] : value;
    const length = Array.isArray(list) ? list.length : isTypedArray(list) ? factOf(list, "length") : 0;
    if (this.counted(count, isOne || tail ? 1 : length, path) === 0) this.#requireElement(count, path);
    return tail
      ? argumentCodec(tail.sized(length), path)
      : isOne
        ? asArgument(codec)
        : arraysOf(asArgument(codec))(length);
  }
}

const otherLayout = (difference: string | undefined, path: string): MemoryError =>
  new MemoryError("invalid-value", `this place is of another layout; ${difference}`, path);

/** The layout that an argument is written with. It refuses one in which a count would go unchecked. */
export function argumentCodec(codec: Codec, path: string): Codec {
  try {
    requireCounts(codec);
  } catch (error) {
    throw below(path, error);
  }
  return asArgument(codec);
}

/** The place that is passed for a struct or a union by value, if the value is a place. */
export function placeFor(codec: Codec, value: unknown, path: string): Region | undefined {
  const place = Place.regionOf(value);
  if (place && !isOne(place.codec, codec)) throw otherLayout(differenceOf(codec, place.codec), path);
  return place;
}
