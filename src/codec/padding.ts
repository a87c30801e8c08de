import { repeatBits } from "../memory/bit-patterns.js";
import { createBits, eachRun, setBits } from "../memory/bits.js";
import type { Store } from "../memory/store.js";
import type { Codec, Region } from "./codec.js";

/** Sets the bit of each byte that belongs to a slot. Without a store, in any variant. */
function markData(
  mask: Int32Array,
  at: number,
  codec: Codec,
  store: Store | undefined,
  offset: number,
  shared: boolean,
): void {
  if (codec.dense || !codec.parts) return setBits(mask, at, at + codec.size, true);
  if (codec.size === 0) return;
  const live = codec.opaque ? undefined : store;
  for (const part of codec.parts(live, offset, 0)) {
    markData(mask, at + part.offset, part.codec, live, offset + part.offset, shared || !live);
    // Repeating overwrites bits, so it is out where an overlapping part may have set some.
    if (codec.array && codec.uniform && !shared)
      return repeatBits(mask, at, codec.size / codec.array.length, at + codec.size);
  }
}

/** Visits each run of padding, as offsets in the store. Without a store, padding in every variant. */
export function eachPaddingRun(
  codec: Codec,
  store: Store | undefined,
  offset: number,
  visit: (start: number, end: number) => void,
): void {
  if (codec.dense) return;
  const mask = createBits(codec.size);
  markData(mask, 0, codec, store, offset, false);
  eachRun(mask, 0, codec.size, false, (start, end) => visit(offset + start, offset + end));
}

/** Makes padding unwritten, as a typed copy does. */
export function forgetPadding({ codec, store, offset }: Region): void {
  eachPaddingRun(codec, store, offset, (start, end) => store.unmark(start, end));
}
