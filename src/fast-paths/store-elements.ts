// Every operation that stores the elements of an array one after another: `fill`, `updateEach`, and
// the write of a whole array. `cells` is the region of element 0 with the padding behind it.
import type { Loop, Run } from "../codec/cache.js";
import type { Codec, Draft, Region } from "../codec/codec.js";
import { regionOfPart } from "../codec/slots.js";
import { faultIn, readValue, requireRoomForBoxes, writeValue } from "../codec/transfer.js";
import { bitsRepeat, repeatBits } from "../memory/bit-patterns.js";
import { rollBack } from "../memory/discard.js";
import { within } from "../memory/fault.js";
import { tryRead, tryWrite } from "./access.js";
import { loopFor, MIN_RUN } from "./loops.js";
import { DECLINED } from "./routines.js";

interface Job {
  readonly produce: (index: number) => unknown;
  /** The plain path, which stores or refuses whatever a faster one declined. */
  readonly write: (index: number, value: unknown) => void;
  /** Present for `updateEach`, whose loop calls it in place of `produce`. */
  readonly update?: (value: unknown, index: number) => unknown;
}

/**
 * Runs a loop that stores bytes only, and when it ends marks them as the element before is marked.
 * Any access to the store from the callback settles the marks first, which also stops the loop.
 */
function runUnmarked({ codec, store, offset }: Region, loop: Loop, callback: unknown, run: Run, end: number): void {
  const origin = store.base + offset;
  const start = run.next;
  const settle = (): void => {
    store.pending = undefined;
    store.provenance?.forget(offset + start * codec.size, offset + run.next * codec.size);
    repeatBits(store.bits, origin + (start - 1) * codec.size, codec.size, origin + run.next * codec.size);
  };
  store.pending = settle;
  try {
    loop(store, origin, callback, run, end);
  } finally {
    if (store.pending === settle) settle();
  }
}

/** The loop for all the elements after the first, if there is one. */
function loopOver({ codec, store, offset }: Region, count: number, { update }: Job): Loop | null | undefined {
  if (!update) return loopFor("fillLoop", codec, count);
  // The loop tests no state, so that is done here for all the elements that it will read.
  const loop = loopFor("updateLoop", codec, count);
  const start = store.base + offset;
  const isWritten =
    loop &&
    !faultIn(codec, store, offset + codec.size) &&
    bitsRepeat(store.bits, start + codec.size, codec.size, start + count * codec.size);
  return isWritten ? loop : undefined;
}

function storeElements(cells: Region, run: Run, end: number, job: Job): void {
  const { codec, store, offset, path, overlaid } = cells;
  const { produce, write, update } = job;
  const count = end - run.next;
  const storeNext = (value: unknown): void => {
    if (overlaid || !tryWrite(codec, store, offset + run.next * codec.size, value)) write(run.next, value);
    run.next++;
  };
  if (!overlaid && codec.uniform && codec.size && count >= MIN_RUN) {
    storeNext(produce(run.next));
    store.open(offset + end * codec.size, path);
    const loop = !store.ledger && !store.pending && loopOver(cells, count, job);
    if (loop) runUnmarked(cells, loop, update ?? produce, run, end);
    if (run.held !== DECLINED) storeNext(run.held);
  }
  while (run.next < end) storeNext(produce(run.next));
}

const runFrom = (next: number): Run => ({ next, held: DECLINED });

const cellAt = (cells: Region, key: number): Region =>
  regionOfPart(cells, { key, codec: cells.codec, offset: key * cells.codec.size });

/** Writes elements `start` to `end`, or none of them. */
export function fillElements(cells: Region, start: number, end: number, produce: (index: number) => unknown): void {
  const { codec, store, offset, path } = cells;
  const run = runFrom(start);
  requireRoomForBoxes(codec.boxes * (end - start), path);
  store.open(offset + end * codec.size, path);
  try {
    storeElements(cells, run, end, { produce, write: (index, value) => writeValue(cellAt(cells, index), value) });
  } catch (error) {
    rollBack(store, offset + start * codec.size, offset + run.next * codec.size, error);
  }
}

/** Encodes the elements of a list at `offset` of a draft. */
export function encodeElements(
  draft: Draft,
  codec: Codec,
  offset: number,
  list: ArrayLike<unknown>,
  length: number,
): void {
  const run = runFrom(0);
  const write: Job["write"] = (index, value) => codec.encode(draft, offset + index * codec.size, value);
  const cells = { codec, store: draft.store, offset, path: "" };
  try {
    if (length < MIN_RUN) for (; run.next < length; run.next++) write(run.next, list[run.next]);
    else storeElements(cells, run, length, { produce: (index) => list[index], write });
  } catch (error) {
    throw within(error, run.next);
  }
}

/** Replaces each element by what `update` makes of it. A failure leaves that element and the later ones alone. */
export function updateElements(cells: Region, length: number, update: NonNullable<Job["update"]>): void {
  const { codec, store, offset, path } = cells;
  store.open(offset + length * codec.size, path);
  storeElements(cells, runFrom(0), length, {
    produce(index) {
      const value = tryRead(codec, store, offset + index * codec.size);
      return update(value === DECLINED ? readValue(cellAt(cells, index)) : value, index);
    },
    write: (index, value) => writeValue(cellAt(cells, index), value),
    update,
  });
}
