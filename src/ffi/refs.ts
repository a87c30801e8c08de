// `const T *`: on the way to C the address of a copy, unless C can reach the original, and on the way back a copy.
import {
  type Address,
  addressOfSize,
  arrayCodec,
  Block,
  type Codec,
  counted,
  cursorOf,
  expected,
  factOf,
  Place,
  isList,
  isRecord,
  isTarget,
  isTypedArray,
  lengthIn,
  MemoryError,
  mismatchOf,
  NO_BYTES,
  type PointerRules,
  type Region,
  requireCount,
  requireWithin,
  sizedAt,
  type TextRules,
  unsizedText,
} from "../internals.js";
import type { Call, Context } from "./call.js";
import { at } from "./errors.js";
import { type Raw, unwrapped } from "./machine.js";
import { checkCount, isArrayOf, lend, linking } from "./pointers.js";
import type { RefSpec } from "./signature.js";
import { copyPlace, decodeBytes, type Lift, type Lower, putting } from "./values.js";

const UTF_8 = "cstring()";

/** A shorter text gets room for its longest encoding, which costs less than measuring it first. */
const SHORT_TEXT = 256;
const MAX_UNITS_IN_A_CHARACTER = 3;

/** An object literal is no place and no `Ptr`, and this is many times quicker to find out. */
const isLiteral = (value: object): boolean => Object.getPrototypeOf(value) === Object.prototype;

/** Whether an argument is one value, and no list of them. A layout's own value may be a list too. */
function isOneValue(codec: Codec, value: unknown, isCounted: boolean): boolean {
  if (!isRecord(value) || !isList(value)) return true;
  const { kind, base, inner, parts } = codec;
  if (kind === "blob") return isTypedArray(value);
  // Its values are the user's own, and may be lists.
  if (kind === "convert") return !isCounted;
  if (kind !== "array" && kind !== "tuple" && kind !== "option" && !base && !inner) return false;
  if (kind === "option") return isOneValue(codec.cases!.at(-1)!.at(-1)!.codec, value, isCounted);
  if (base ?? inner) return isOneValue((base ?? inner)!, value, isCounted);
  const [first] = parts!(undefined, 0, 0);
  return value.length === 0 ? !first : !!first && isOneValue(first.codec, value[0], isCounted);
}

function loweringText(text: TextRules, rules: PointerRules, path: string): Lower<Address> {
  const { unitSize } = text;
  const refuse = (value: unknown): never => {
    throw new MemoryError("invalid-value", expected(`a string that ${text.format} can hold, with no NUL`, value), path);
  };

  /** A copy, since the bytes have no NUL of their own. */
  function fromUnits(call: Call, view: ArrayBufferView, count: Raw | undefined): Address {
    const size = call.loans.sizeOf(view);
    checkCount(rules.count, count, size / unitSize + 1, path);
    return call.loans.copyOut(view, size + unitSize, unitSize);
  }

  return (call, value, count) => {
    if (typeof value !== "string")
      return isArrayOf(rules.pointee()!, value) ? fromUnits(call, value as ArrayBufferView, count) : refuse(value);
    const room =
      value.length <= SHORT_TEXT
        ? value.length * MAX_UNITS_IN_A_CHARACTER
        : (text.put(value, NO_BYTES.view, 0, 0) ?? refuse(value));
    // A temporary is zeroed, which gives the NUL.
    const { store, address } = call.allocate((room + 1) * unitSize, unitSize);
    const length = text.put(value, store.view, store.base, room) ?? refuse(value);
    if (count !== undefined) checkCount(rules.count, count, length + 1, path);
    return address;
  };
}

function loweringValues(codec: Codec, rules: PointerRules, path: string): Lower<Address> {
  const tail = codec.restriction?.tail;
  const putOne = tail ? undefined : putting(codec, path);
  const isCounted = rules.count !== undefined;

  /** The layout of an argument that is more than one `codec`. */
  function layoutOf(value: unknown): Codec {
    const list = tail && isRecord(value) ? value[tail.key] : value;
    const length = Array.isArray(list) ? list.length : isTypedArray(list) ? factOf(list, "length") : 0;
    return tail ? tail.sized(length) : arrayCodec(codec, length);
  }

  return (call, value, count) => {
    if (putOne && isOneValue(codec, value, isCounted)) {
      const target = call.allocate(codec.size, codec.align);
      putOne(call, target, value);
      if (count !== undefined) checkCount(rules.count, count, 1, path);
      return target.address;
    }
    if (isArrayOf(codec, value)) return lend(call, value as ArrayBufferView, rules, count, false, path);
    const whole = layoutOf(value);
    checkCount(rules.count, count, whole.array?.length ?? 1, path);
    // C may read one element of an empty list.
    const target = call.allocate(Math.max(whole.size, codec.size), codec.align);
    putting(whole, path)(call, target, value);
    return target.address;
  };
}

export function loweringRef(context: Context, { codec, count: name, nullable }: RefSpec, path: string): Lower {
  const rules: PointerRules = { size: context.host.pointerSize, count: name, pointee: () => codec };
  const link = linking(context, rules, path);
  const text = unsizedText(codec);
  const isPointer = !!unwrapped(codec).pointer;
  const copy = text ? loweringText(text, rules, path) : loweringValues(codec, rules, path);

  function fromPlace(call: Call, value: unknown, place: Region, count: Raw | undefined): Address {
    const block = Block.of(place.store);
    if (block && context.heap.admits(block)) return link(call, value, count);
    if (!isTarget(place.codec, codec))
      throw new MemoryError(
        "invalid-value",
        `this place is of another layout; ${mismatchOf(place.codec, codec)}`,
        path,
      );
    const { size } = place.codec;
    // Text that fills its field has no NUL there, and gets one.
    const target = call.allocate(Math.max(size + (text?.unitSize ?? 0), codec.size), codec.align);
    checkCount(name, count, lengthIn(size, codec), path);
    copyPlace(call, target, place, codec, path);
    return target.address;
  }

  return (call, value, count) => {
    if (value === null && nullable) return 0;
    if (isRecord(value) && !isLiteral(value)) {
      const place = Place.regionOf(value);
      const found = (place ?? cursorOf(value))?.codec;
      // A place or a `Ptr` is also a value, of a layout that is itself a pointer.
      if (found && (!isPointer || isTarget(found, codec)))
        return place ? fromPlace(call, value, place, count) : link(call, value, count);
    }
    return copy(call, value, count);
  };
}

export function liftingRef(context: Context, { codec, count: name, nullable }: RefSpec, path: string): Lift {
  const isUtf8 = name === undefined && unsizedText(codec)?.format === UTF_8;
  return (raw, count) => {
    const address = addressOfSize(raw, context.host.pointerSize)!;
    if (address === 0) {
      if (nullable) return null;
      // C often gives no address for no elements.
      if (count !== 0 && count !== 0n)
        throw new MemoryError(
          "invalid-value",
          "expected a pointer, found NULL; declare it with { nullable: true }",
          path,
        );
    }
    // A block of ours has bounds and a state, which the checked way knows.
    const text = isUtf8 && !context.heap.find(address) ? context.host.quickTextAt(address) : undefined;
    if (text !== undefined) return text;
    const position = context.heap.locate(address);
    const { bounds, offset } = position;
    const sized = at(path, () => {
      const whole =
        count === undefined ? sizedAt(codec, position) : counted(codec, requireCount(name, count, Infinity), position);
      requireWithin(bounds, offset, whole.size);
      return whole;
    });
    const { bytes, base } = bounds.store;
    return decodeBytes(context, sized, bytes.subarray(base + offset, base + offset + sized.size), path);
  };
}
