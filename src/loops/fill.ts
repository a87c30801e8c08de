import { repeatBits } from "../memory/bit-patterns.js";
import { copyBits } from "../memory/bits.js";
import { rollBack } from "../memory/discard.js";
import { joinPath } from "../memory/errors.js";
import type { Store } from "../memory/store.js";
import type { Codec, Region } from "../codec/codec.js";
import { interpretedLoop } from "./interpret.js";
import { type FillLoop, type FillRun, kernelFor } from "./kernels.js";
import { commit, draftValue, writeValue } from "../codec/transfer.js";

/** Fewer elements than this are not worth setting up a run for. */
const MIN_RUN = 8;

/**
 * Runs a loop that stores bytes only, and marks them as `pattern` is marked when it ends. Any access
 * to the store from the callback settles the marks first, which also stops the loop.
 */
function runUnmarked(
  { codec, store, offset }: Region,
  pattern: Store,
  loop: FillLoop,
  produce: (index: number) => unknown,
  run: FillRun,
  end: number,
): unknown {
  const stride = codec.size;
  const first = run.next;
  const at = store.base + offset + first * stride;
  const settle = (): void => {
    store.pending = undefined;
    if (run.next === first) return;
    copyBits(pattern.bits, pattern.base, store.bits, at, stride);
    repeatBits(store.bits, at, stride, at + (run.next - first) * stride);
  };
  store.pending = settle;
  try {
    return loop(store, store.base + offset, produce, run, end);
  } finally {
    if (store.pending === settle) settle();
  }
}

/** Writes elements `start` to `end` of the array whose first cell is `cells`, or none of them. */
export function fillElements(
  cells: Region,
  element: Codec,
  start: number,
  end: number,
  produce: (index: number) => unknown,
): void {
  const { codec, store, offset, path, overlaid } = cells;
  const stride = codec.size;
  const regionOf = (index: number): Region => ({
    ...cells,
    offset: offset + index * stride,
    path: joinPath(path, `${index}`),
  });
  const run: FillRun = { next: start };
  store.open(offset + end * stride, path);
  try {
    if (codec.uniform && !overlaid && stride && end - start >= MIN_RUN) {
      const first = regionOf(start);
      const draft = draftValue(first, produce(start), true);
      commit(first, draft);
      run.next++;
      const loop = kernelFor(element, end - start, produce)?.fill ?? interpretedLoop(codec, element, draft);
      // A loop hands back the value that it stopped at, for the general write to store or refuse.
      while (run.next < end && !store.ledger) {
        store.open(offset + end * stride, path);
        const value = runUnmarked(cells, draft.store, loop, produce, run, end);
        if (run.next === end) return;
        writeValue(regionOf(run.next), value);
        run.next++;
      }
    }
    for (; run.next < end; run.next++) writeValue(regionOf(run.next), produce(run.next));
  } catch (error) {
    rollBack(store, offset + start * stride, offset + run.next * stride, error);
  }
}
