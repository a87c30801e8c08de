// Which bytes of a small uniform record are data. It stands apart from padding.ts, which knows unions,
// variants and long arrays, so that a program with plain structs bundles none of that.
import { createBits, setBits } from "../memory/bits.js";
import type { Codec } from "./codec.js";

export const MAX_MASKED_BYTES = 256;

function markSlots(mask: Int32Array, at: number, codec: Codec): Int32Array {
  if (codec.dense) setBits(mask, at, at + codec.size, true);
  else for (const part of codec.parts!(undefined, 0, 0)) markSlots(mask, at + part.offset, part.codec);
  return mask;
}

/** A bit for each byte that is no padding. The layout keeps it. */
export const recordMaskOf = (codec: Codec): Int32Array =>
  (codec.learned.mask ??= markSlots(createBits(codec.size), 0, codec));
