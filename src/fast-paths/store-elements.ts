// Every operation that stores the elements of an array one after another: `fill`, `updateEach`, and
// the write of a whole array. `cells` is the region of element 0 with the padding behind it.
import type { Draft, Region } from "../codec/codec.js";
import { faultIn, readValue, requireRoomForBoxes, writeValue } from "../codec/transfer.js";
import { bitsRepeat, repeatBits } from "../memory/bit-patterns.js";
import { rollBack } from "../memory/discard.js";
import { joinPath } from "../memory/errors.js";
import { within } from "../memory/fault.js";
import { type Loop, loopFor, MIN_RUN, type StoringRun } from "./bulk.js";
import { DECLINED } from "./declining.js";
import { interpretedLoop } from "./interpreted-loop.js";
import { tryRead, tryWrite } from "./routines.js";

interface Job {
  readonly produce: (index: number) => unknown;
  /** The general path, which stores or refuses whatever a faster one declined. */
  readonly write: (index: number, value: unknown) => void;
  /** The loop for the elements after the first, if there is one, and what it calls. */
  readonly loop: (count: number) => Loop | null;
  readonly callback: unknown;
}

/**
 * Runs a loop that stores bytes only, and when it ends marks them as the element before is marked.
 * Any access to the store from the callback settles the marks first, which also stops the loop.
 */
function runUnmarked(
  { codec, store, offset }: Region,
  loop: Loop,
  callback: unknown,
  run: StoringRun,
  end: number,
): void {
  const origin = store.base + offset;
  const pattern = origin + (run.next - 1) * codec.size;
  const settle = (): void => {
    store.pending = undefined;
    repeatBits(store.bits, pattern, codec.size, origin + run.next * codec.size);
  };
  store.pending = settle;
  try {
    loop(store, origin, callback, run, end);
  } finally {
    if (store.pending === settle) settle();
  }
}

function storeElements(cells: Region, run: StoringRun, end: number, job: Job): void {
  const { codec, store, offset, path, overlaid } = cells;
  const stride = codec.size;
  const { produce, write } = job;
  const count = end - run.next;
  const storeNext = (value: unknown): void => {
    if (overlaid || !tryWrite(codec, store, offset + run.next * stride, value)) write(run.next, value);
    run.next++;
  };
  if (!overlaid && stride && count >= MIN_RUN) {
    storeNext(produce(run.next));
    store.open(offset + end * stride, path);
    const loop = !store.ledger && job.loop(count);
    if (loop && codec.uniform) runUnmarked(cells, loop, job.callback, run, end);
    else if (loop) loop(store, store.base + offset, job.callback, run, end);
    if (run.held !== DECLINED) storeNext(run.held);
  }
  while (run.next < end) storeNext(produce(run.next));
}

const runFrom = (next: number): StoringRun => ({ next, held: DECLINED });

const fillLoop =
  (cells: Region, callback: unknown): Job["loop"] =>
  (count) =>
    loopFor("fill", cells, count, callback) ?? (cells.codec.uniform ? interpretedLoop(cells.codec) : null);

const cellAt = (cells: Region, index: number): Region => ({
  ...cells,
  offset: cells.offset + index * cells.codec.size,
  path: joinPath(cells.path, `${index}`),
});

/** Writes elements `start` to `end`, or none of them. */
export function fillElements(cells: Region, start: number, end: number, produce: (index: number) => unknown): void {
  const { codec, store, offset, path } = cells;
  const run = runFrom(start);
  requireRoomForBoxes(codec.boxes * (end - start), path);
  store.open(offset + end * codec.size, path);
  try {
    const write: Job["write"] = (index, value) => writeValue(cellAt(cells, index), value);
    storeElements(cells, run, end, { produce, write, loop: fillLoop(cells, produce), callback: produce });
  } catch (error) {
    rollBack(store, offset + start * codec.size, offset + run.next * codec.size, error);
  }
}

/** Encodes the elements of a list. `cells` lies in the draft. */
export function encodeElements(draft: Draft, cells: Region, list: ArrayLike<unknown>, length: number): void {
  const { codec, offset } = cells;
  const run = runFrom(0);
  const produce = (index: number): unknown => list[index];
  const write: Job["write"] = (index, value) => codec.encode(draft, offset + index * codec.size, value);
  try {
    if (length < MIN_RUN) for (; run.next < length; run.next++) write(run.next, list[run.next]);
    else storeElements(cells, run, length, { produce, write, loop: fillLoop(cells, produce), callback: produce });
  } catch (error) {
    throw within(error, run.next);
  }
}

/** Replaces each element by what `update` makes of it. A failure leaves that element and the later ones alone. */
export function updateElements(
  cells: Region,
  length: number,
  update: (value: unknown, index: number) => unknown,
): void {
  const { codec, store, offset, path } = cells;
  const stride = codec.size;
  // The loop tests no state, so that is done here for all the elements that it will read.
  const restIsWritten = (): boolean =>
    !faultIn(codec, store, offset + stride) &&
    bitsRepeat(store.bits, store.base + offset + stride, stride, store.base + offset + length * stride);
  store.open(offset + length * stride, path);
  storeElements(cells, runFrom(0), length, {
    produce(index) {
      const value = tryRead(codec, store, offset + index * stride);
      return update(value === DECLINED ? readValue(cellAt(cells, index)) : value, index);
    },
    write: (index, value) => writeValue(cellAt(cells, index), value),
    loop: (count) => (codec.uniform && restIsWritten() ? loopFor("update", cells, count, update) : null),
    callback: update,
  });
}
