// Which layouts a pointer may lead to: its pointee, that with a length, or an array of it.
import { strideOf } from "../codec/alignment.js";
import type { Codec } from "../codec/codec.js";
import { differenceOf, sameMeaning } from "../codec/meaning.js";
import { arrayCodec } from "../layouts/array.js";
import { unsizedText } from "../raw/unsized.js";

/** The form of the pointee that one value of `codec` has to match: with its tail's length, and without `maybeUninit`. */
function formFor(codec: Codec, pointee: Codec): Codec {
  if (pointee.inner && !sameMeaning(pointee, codec)) return formFor(codec, pointee.inner);
  const tail = pointee.restriction?.tail;
  const length = tail && !codec.restriction ? codec.part?.(tail.key)?.codec.array?.length : undefined;
  return length === undefined ? pointee : tail!.sized(length);
}

/** Whether a layout is the pointee itself, which may have got a length. */
export function isOne(codec: Codec, pointee: Codec): boolean {
  if (codec === pointee) return true;
  const text = unsizedText(pointee);
  return text ? codec.text?.format === text.format : sameMeaning(formFor(codec, pointee), codec);
}

export function isTarget(codec: Codec, pointee: Codec): boolean {
  const { array } = codec;
  if (isOne(codec, pointee)) return true;
  return !!array && !pointee.restriction && array.stride === strideOf(pointee) && isOne(array.element, pointee);
}

/** A target's layout as the pointer declares it, which may have other rules. It is `codec` itself if they are one. */
export function asDeclared(codec: Codec, pointee: Codec): Codec {
  if (codec === pointee || codec.array?.element === pointee || unsizedText(pointee)) return codec;
  if (isOne(codec, pointee)) return formFor(codec, pointee);
  const { element, length } = codec.array!;
  const declared = formFor(element, pointee);
  return declared === element ? codec : arrayCodec(declared, length);
}

/** How a layout that is no target differs from one. */
export function mismatchOf(codec: Codec, pointee: Codec): string {
  const one = codec.array && !formFor(codec, pointee).array ? codec.array.element : codec;
  return (
    differenceOf(formFor(one, pointee), one) ??
    `expected one ${pointee.name}, or an array of them every ${strideOf(pointee)} bytes, found another array`
  );
}
