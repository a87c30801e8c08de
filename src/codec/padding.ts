import { repeatBits } from "../memory/bit-patterns.js";
import { createBits, eachRun, setBits } from "../memory/bits.js";
import { memoized } from "../memory/memoized.js";
import { takingShortcuts } from "../memory/shortcuts.js";
import type { Store } from "../memory/store.js";
import type { Codec, Region } from "./codec.js";

const MAX_MARKED_ONE_BY_ONE = 256;
const MAX_BYTES_OF_A_KEPT_MASK = 256;

function maskOf(codec: Codec, store: Store | undefined, offset: number): Int32Array {
  const mask = createBits(codec.size);
  markData(mask, 0, codec, store, offset);
  return mask;
}

/** Each union and tagged layout is gone through once, however often others repeat it. */
const maskOfAllCases = /* @__PURE__ */ memoized((codec: Codec): Int32Array => {
  const mask = createBits(codec.size);
  for (const part of codec.parts!(undefined, 0, 0)) markData(mask, part.offset, part.codec, undefined, 0);
  return mask;
});

/** Sets the bit of each byte that belongs to a slot. Without a store, in any variant. */
function markData(mask: Int32Array, at: number, codec: Codec, store: Store | undefined, offset: number): void {
  const { size, array } = codec;
  const markAll = (own: Int32Array): void =>
    eachRun(own, 0, size, true, (start, end) => setBits(mask, at + start, at + end, true));
  if (codec.dense || !codec.parts) return setBits(mask, at, at + size, true);
  if (size === 0) return;
  const live = codec.opaque ? undefined : store;
  if (!live && (codec.kind === "union" || codec.cases)) return markAll(maskOfAllCases(codec));
  if (array && size > MAX_MARKED_ONE_BY_ONE && (codec.uniform || !live)) {
    // In a mask of its own, since repeating would overwrite bits that an overlapping part has set.
    const own = createBits(size);
    markData(own, 0, array.element, undefined, 0);
    repeatBits(own, 0, array.stride, size);
    return markAll(own);
  }
  for (const part of codec.parts(live, offset, 0))
    markData(mask, at + part.offset, part.codec, live, offset + part.offset);
}

/** A bit for each byte of a uniform layout that is no padding. */
export const dataMaskOf = (codec: Codec): Int32Array =>
  codec.size > MAX_BYTES_OF_A_KEPT_MASK
    ? maskOf(codec, undefined, 0)
    : (codec.cache.dataMask ??= maskOf(codec, undefined, 0));

/** Visits each run of padding, as offsets in the store. Without a store, padding in every variant. */
export function eachPaddingRun(
  codec: Codec,
  store: Store | undefined,
  offset: number,
  visit: (start: number, end: number) => void,
): void {
  if (codec.dense) return;
  eachRun(maskOf(codec, store, offset), 0, codec.size, false, (start, end) => visit(offset + start, offset + end));
}

function paddingRunsOf(codec: Codec): number[] {
  const runs: number[] = [];
  eachPaddingRun(codec, undefined, 0, (start, end) => runs.push(start, end));
  return runs;
}

/** With `written` off, only what is padding in every variant. */
export function zeroPadding(codec: Codec, store: Store, offset: number, written: boolean): void {
  const { bytes, base } = store;
  if (codec.dense) return;
  if (!takingShortcuts || !codec.uniform || codec.size > MAX_BYTES_OF_A_KEPT_MASK)
    return eachPaddingRun(codec, written ? store : undefined, offset, (from, to) =>
      bytes.fill(0, base + from, base + to),
    );
  const runs = (codec.cache.paddingRuns ??= paddingRunsOf(codec));
  for (let run = 0; run < runs.length; run += 2)
    for (let at = runs[run]!; at < runs[run + 1]!; at++) bytes[base + offset + at] = 0;
}

/** Makes padding unwritten, as a typed copy does. */
export function forgetPadding({ codec, store, offset }: Region): void {
  eachPaddingRun(codec, store, offset, (start, end) => store.unmark(start, end));
}
