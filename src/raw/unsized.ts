// What lies behind a pointer may have no length of its own: text up to a NUL, or a struct with a flexible tail.
import { strideOf } from "../codec/alignment.js";
import { keptByLength } from "../codec/by-length.js";
import type { Codec, Tail, TextRules } from "../codec/codec.js";
import { anyCodecOf, unrestricted } from "../codec/layout-value.js";
import { readCopy } from "../fast-paths/read-copy.js";
import { arrayCodec } from "../layouts/array.js";
import { MemoryError } from "../memory/errors.js";
import { memoized } from "../memory/memoized.js";
import { requireWithin, toInteger } from "./bounds.js";
import { addressed, type Position } from "./addressed.js";

/** The rules of `cstring()`, and of no other layout. */
export const unsizedText = ({ restriction, text }: Codec): TextRules | undefined => restriction && text;

/** The codec of a layout that may stand behind a pointer. */
export function pointeeOf(layout: unknown): Codec {
  const codec = anyCodecOf(layout);
  return unsizedText(codec) || codec.restriction?.tail ? codec : unrestricted(codec, "");
}

/** The position of the first NUL unit from `start` that ends by `end`, or -1. */
export function findNul(bytes: Uint8Array, start: number, end: number, unitSize: number): number {
  for (let at = start; at + unitSize <= end; at += unitSize) {
    let byte = at;
    while (byte < at + unitSize && bytes[byte] === 0) byte++;
    if (byte === at + unitSize) return at;
  }
  return -1;
}

/** The bytes of a text with its NUL. Foreign memory is read a page at a time, as the next may not be mapped. */
function textSize({ bounds, offset }: Position, unitSize: number): number {
  const { store } = bounds;
  const block = addressed(store);
  let end = offset;
  if (block?.owned === false) {
    for (let page; (page = block.restOfPage(end)).length >= unitSize; end += page.length) {
      const nul = findNul(page, 0, page.length, unitSize);
      if (nul >= 0) return end + nul + unitSize - offset;
    }
  } else {
    // Borrowed memory learns its size only when it is asked for no bytes.
    store.open(0, "");
    requireWithin(bounds, offset, 0);
    end = Math.min(bounds.end, store.size);
    store.open(end, "");
    const nul = findNul(store.bytes, store.base + offset, store.base + end, unitSize);
    if (nul >= 0) return nul - store.base + unitSize - offset;
  }
  // Foreign memory that is not there at all has its own reason to give.
  requireWithin(bounds, offset, unitSize);
  const detail = `expected a NUL within the ${end - offset} bytes that this pointer reaches, found none; pass a count to unsafeLoad`;
  throw new MemoryError("out-of-bounds", detail, "", [offset, end]);
}

function tailLength({ count }: Tail, { bounds, offset }: Position): number {
  if (!count) return 0;
  requireWithin(bounds, offset + count.offset, count.codec.size);
  const { bytes, base } = bounds.store;
  // Whatever its state, which stays as it is.
  return toInteger(readCopy(count.codec, bytes.subarray(base), offset + count.offset, count.path), "a count", 0);
}

/** The layout of the one value at a position, with any length that it lacks taken from the bytes. */
export function sizedAt(codec: Codec, position: Position): Codec {
  const text = unsizedText(codec);
  if (text) return text.sized(textSize(position, text.unitSize) / text.unitSize);
  const tail = codec.restriction?.tail;
  return tail ? tail.sized(tailLength(tail, position)) : unrestricted(codec, "");
}

/** An array of a length that is known only at run time. */
export const arraysOf = /* @__PURE__ */ memoized((element: Codec) =>
  keptByLength((length) => arrayCodec(element, length)),
);

/** The layout of `count` values, or of one that has `count` units or elements. */
export function counted(codec: Codec, count: number, { bounds, offset }: Position): Codec {
  const text = unsizedText(codec);
  const tail = codec.restriction?.tail;
  // First, so that a wild count is out of bounds rather than too large for a layout.
  requireWithin(bounds, offset, count * (text?.unitSize ?? strideOf(tail?.element ?? codec)));
  return text ? text.sized(count) : tail ? tail.sized(count) : arraysOf(unrestricted(codec, ""))(count);
}
