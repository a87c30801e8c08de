// The arguments that C gets as the address of something that the caller owns: a place, a `Ptr` or a typed array.
import {
  type Address,
  type Codec,
  factOf,
  isTypedArray,
  lengthIn,
  Links,
  lowBits,
  MemoryError,
  type NumberType,
  openStore,
  type PointerRules,
  requireCount,
  storable,
  type Store,
  strideOf,
  unsizedText,
} from "../internals.js";
import type { Call, Context } from "./call.js";
import { placed } from "./errors.js";
import { type Raw, unsignedWord } from "./machine.js";
import type { PointerSpec } from "./signature.js";
import type { Lower } from "./values.js";

/** Refuses a count beyond `length` elements. */
export function checkCount(name: string | undefined, count: Raw | undefined, length: number, path: string): void {
  try {
    if (count !== undefined) requireCount(name, count, length);
  } catch (error) {
    throw placed(error, path);
  }
}

/** Passes what a pointer field takes, and adds it to the hand-over. */
export function linking(context: Context, rules: PointerRules, path: string): Lower<Address> {
  /** Stands for the struct that would hold the pointer. */
  let holder: Store | undefined;
  return (call, value, count) => {
    if (typeof value === "object" && !holder)
      (holder = openStore(0, 1)).provenance = new Links(context.heap, undefined);
    try {
      const target = storable(rules, 0, holder!, value);
      if (typeof target === "object") {
        call.handOver.addPointer(path, target, count);
        return target.address;
      }
      if (count !== undefined && target !== 0)
        call.handOver.addAddress(path, context.heap.find(target), target, rules, count);
      return target;
    } catch (error) {
      throw placed(error, path);
    }
  };
}

/** The numbers that a pointee is made of, if a typed array can stand for it. */
function numbersOf(pointee: Codec): NumberType | undefined {
  const text = unsizedText(pointee);
  return text
    ? unsignedWord(text.unitSize)
    : pointee.inner
      ? numbersOf(pointee.inner)
      : pointee.restriction
        ? undefined
        : pointee.numberType;
}

export const isArrayOf = (pointee: Codec, value: unknown): boolean =>
  isTypedArray(value) && factOf(value, Symbol.toStringTag) === `${numbersOf(pointee)}Array`;

/** Lends a typed array that the call has noted. */
export function lend(
  call: Call,
  view: ArrayBufferView,
  rules: PointerRules,
  count: Raw | undefined,
  writable: boolean,
  path: string,
): Address {
  const pointee = rules.pointee();
  const size = call.loans.sizeOf(view);
  const align = pointee?.align ?? 1;
  const least = pointee ? Math.max(pointee.size, align) : 1;
  checkCount(rules.count, count, lengthIn(size, pointee), path);
  // An empty array has no address, and C may take NULL for an error.
  if (size === 0) return call.allocate(least, align).address;
  if (pointee && size % (strideOf(pointee) || 1))
    throw new MemoryError(
      "out-of-bounds",
      `expected whole elements of ${strideOf(pointee)} bytes, found ${size} bytes`,
      path,
    );
  const address = call.loans.lend(view, align, writable);
  if (lowBits(address) % align === 0) return address;
  throw new MemoryError(
    "misaligned",
    `expected an array at a multiple of ${align}; pass a place from lib.arena()`,
    path,
  );
}

/** With `lends` off, as for a callback's result, a typed array is refused like any other value. */
export function loweringPointer(
  context: Context,
  { rules, nullable }: PointerSpec,
  lends: boolean,
  path: string,
): Lower {
  const link = linking(context, rules, path);
  const pointee = rules.pointee();
  return (call, value, count) => {
    if (value === null && nullable) return 0;
    if (!lends || !ArrayBuffer.isView(value)) return link(call, value, count);
    if (!pointee || isArrayOf(pointee, value)) return lend(call, value, rules, count, true, path);
    const wanted = numbersOf(pointee) ? `a ${numbersOf(pointee)}Array` : `a place of ${pointee.name} from lib.arena()`;
    throw new MemoryError(
      "invalid-value",
      `expected ${wanted}, found a ${factOf(value, Symbol.toStringTag) ?? "DataView"}`,
      path,
    );
  };
}
