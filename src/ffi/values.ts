// Values on their way to C and back, through the layouts' own codecs.
import {
  type Allocation,
  type Codec,
  copyRange,
  differenceOf,
  Place,
  holdsPointers,
  isOne,
  Links,
  MemoryError,
  type NumberType,
  openStore,
  pointerMapOf,
  readAt,
  type Region,
  type Store,
  requireCounts,
  writeAt,
} from "../internals.js";
import type { Call, Context } from "./call.js";
import { at } from "./errors.js";
import { getWord, putWord, type Raw, wordOf } from "./machine.js";

/** Turns an argument into what the host takes. `count` is the value of the parameter that counts it. */
export type Lower<Held = Raw> = (call: Call, value: unknown, count?: Raw) => Held;

/** Turns what the host gives into a value. */
export type Lift = (raw: Raw, count?: Raw) => unknown;

/** Where a number is encoded or decoded. No user code runs between its write and its read. */
const CELL = /* @__PURE__ */ openStore(8, 8);

/** The value of a store that C has filled. */
function readFilled(codec: Codec, store: Store, path: string): unknown {
  store.open(codec.size, path);
  store.mark(0, codec.size);
  return readAt(codec, store, 0, path);
}

const hasPointers = (codec: Codec): boolean => holdsPointers(pointerMapOf(codec));

const isWide = (word: NumberType | undefined): boolean => word === "BigInt64" || word === "BigUint64";

/** Whether a layout's values are those of a 64-bit integer, which a safe `number` then stands for too. */
const takesNumbers = ({ kind, base, scalar }: Codec): boolean =>
  kind === "nonZero" || kind === "refine" ? takesNumbers(base!) : kind === "number" && isWide(scalar!.type);

const widened = (value: unknown): unknown => (Number.isSafeInteger(value) ? BigInt(value as number) : value);

/** Copies a place with its state and its links. The hand-over then judges the copy, by both layouts. */
export function copyPlace(call: Call, target: Allocation, place: Region, declared: Codec, path: string): void {
  const { codec, store, offset } = place;
  if (codec.owns) throw new MemoryError("invalid-layout", "a boxed value has no bytes to hand over", path);
  store.open(offset + codec.size, path);
  target.store.open(codec.size, path);
  const block = call.blockOf(target, codec);
  copyRange(store, offset, target.store, 0, codec.size, false);
  call.handOver.addPlace(path, block, 0, codec, declared, declared.inner ? "room" : "value");
}

export type Put = (call: Call, target: Allocation, value: unknown) => void;

/** Writes a value to a temporary. If it holds pointers, they join the hand-over. */
export function putting(codec: Codec, path: string): Put {
  at(path, () => requireCounts(codec));
  if (takesNumbers(codec)) return (_call, { store }, value) => writeAt(codec, store, 0, widened(value), path);
  if (!hasPointers(codec)) return (_call, { store }, value) => writeAt(codec, store, 0, value, path);
  return (call, target, value) => {
    const block = call.blockOf(target, codec);
    writeAt(codec, target.store, 0, value, path);
    call.handOver.addPlace(path, block, 0, codec, codec, "value");
  };
}

/** Reads what C left in a temporary. */
export function taking(codec: Codec, path: string): (call: Call, source: Allocation) => unknown {
  const pointers = hasPointers(codec);
  return (call, source) => {
    if (pointers) call.blockOf(source, codec);
    return readFilled(codec, source.store, path);
  };
}

/** The integer or float whose values a layout takes and gives as they are, so that they need no encoding. */
function plainOf(codec: Codec): Codec | undefined {
  if (codec.bigEndian) return undefined;
  return codec.kind === "number" ? codec : codec.kind === "handle" ? codec.base : undefined;
}

function loweringWord(codec: Codec, word: NumberType, path: string): Lower {
  const widens = takesNumbers(codec);
  const encode: Lower = (_call, value) => {
    writeAt(codec, CELL, 0, widens ? widened(value) : value, path, false);
    return getWord(word, CELL.view, CELL.base);
  };
  const accepts = plainOf(codec)?.scalar!.accepts;
  if (!accepts) return encode;
  return (call, given) => {
    const value = widens ? widened(given) : given;
    return accepts(value) ? (value as Raw) : encode(call, value);
  };
}

/** A number, or a struct or a union by value. */
export function loweringValue(codec: Codec, path: string): Lower {
  const word = wordOf(codec);
  if (word && !hasPointers(codec)) return loweringWord(codec, word, path);
  const put = putting(codec, path);
  return (call, value) => {
    // At no address: the host copies the bytes to where its ABI wants them.
    const target = { store: openStore(codec.size, codec.align, path), address: 0 };
    const place = word ? undefined : Place.regionOf(value);
    if (!place) put(call, target, value);
    else if (isOne(place.codec, codec)) copyPlace(call, target, place, codec, path);
    else
      throw new MemoryError(
        "invalid-value",
        `this place is of another layout; ${differenceOf(codec, place.codec)}`,
        path,
      );
    const { view, bytes, base } = target.store;
    return word ? getWord(word, view, base) : bytes.subarray(base, base + codec.size);
  };
}

/** The value of bytes that C gave, from a copy. Its pointers lead into the library's memory. */
export function decodeBytes(context: Context, codec: Codec, bytes: Uint8Array, path: string): unknown {
  const store = openStore(codec.size, codec.align, path);
  store.bytes.set(bytes, store.base);
  if (hasPointers(codec)) store.provenance = new Links(context.heap, undefined);
  return readFilled(codec, store, path);
}

/** A host may give a 64-bit integer as a number, and WebAssembly gives every integer with a sign. */
const AS_IT_IS: Partial<Record<NumberType, Lift>> = {
  Int32: (raw) => raw,
  Uint32: (raw) => (raw as number) >>> 0,
  Float32: (raw) => raw,
  Float64: (raw) => raw,
  BigInt64: (raw) => BigInt(raw as number | bigint),
  BigUint64: (raw) => (typeof raw === "bigint" ? BigInt.asUintN(64, raw) : BigInt(raw as number)),
};

export const liftingWord = (word: NumberType): Lift => AS_IT_IS[word]!;

export function liftingValue(context: Context, codec: Codec, path: string): Lift {
  const word = wordOf(codec);
  if (!word) return (raw) => decodeBytes(context, codec, raw as Uint8Array, path);
  const pointers = hasPointers(codec);
  return (
    (plainOf(codec) && AS_IT_IS[word]) ??
    ((raw) => {
      const { view, bytes, base } = CELL;
      putWord(word, view, base, raw);
      return pointers
        ? decodeBytes(context, codec, bytes.subarray(base, base + codec.size), path)
        : readFilled(codec, CELL, path);
    })
  );
}
