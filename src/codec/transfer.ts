// The plain path between a JavaScript value and a store: the only one that reports errors.
import { eachRun } from "../memory/bits.js";
import { MemoryError } from "../memory/errors.js";
import { Fault, surface } from "../memory/fault.js";
import { type Box, type Ledger, MAX_BOXES, tooManyBoxes } from "../memory/ledger.js";
import { copyRange, openStore, type Store } from "../memory/store.js";
import { BORROW, CHECK, type Codec, type Draft, type Reading, type Region } from "./codec.js";
import { regionsAt } from "./slots.js";

/** Below the point where an engine gives up on an array or runs out of heap, which ends the process. */
const MAX_WEIGHT = 2 ** 26 + 4;

export const endOf = (region: Region): number => region.offset + region.codec.size;

export function openRegion(region: Region): void {
  region.store.open(endOf(region), region.path);
}

export const freshRegion = (codec: Codec): Region => ({
  codec,
  store: openStore(codec.size, codec.align),
  offset: 0,
  path: "",
});

/** A store with a copy of an open region. `owning` is as for `copyRange`. */
export function copyOf({ codec, store, offset }: Omit<Region, "path">, owning: boolean, align = codec.align): Store {
  const copy = openStore(codec.size, align);
  copyRange(store, offset, copy, 0, codec.size, owning);
  return copy;
}

/** Whatever boxed values a raw write left under plain data, only their bytes are copied. */
export const plainCopyOf = (region: Region, align?: number): Store =>
  Object.assign(copyOf(region, false, align), { ledger: undefined });

/** Refuses at once what the ledger would refuse only after filling up. */
export function requireRoomForBoxes(count: number, path: string): void {
  if (count > MAX_BOXES) throw new MemoryError("limit", tooManyBoxes(0, 0).detail, path);
}

/** Encodes a value beside its target. With `additive`, bytes that may be unwritten stay written if they are. */
export function draftValue(region: Region, value: unknown, additive: boolean): Draft {
  const { codec, offset, path } = region;
  requireRoomForBoxes(codec.boxes, path);
  if (codec.emptyParts > MAX_WEIGHT) throw new MemoryError("limit", "too many parts of no size to go through", path);
  const draft: Draft = {
    store: openStore(codec.size, 1, path),
    target: region,
    under: additive ? region : undefined,
    afterCommit: undefined,
  };
  try {
    codec.encode(draft, 0, value);
  } catch (error) {
    throw surface(error, path, offset);
  }
  if (region.overlaid) keepWritten(draft, 0, codec.size);
  return draft;
}

/** Fills the unwritten bytes of a draft's range from where it will land. */
export function keepWritten({ store, under }: Draft, start: number, end: number): void {
  if (!under) return;
  const { bits, base } = store;
  openRegion(under);
  eachRun(bits, base + start, base + end, false, (from, to) => {
    copyRange(under.store, under.offset + from - base, store, from - base, to - from, false);
  });
}

/** The error for a fault in overwriting a region, with the slot whose value would leak. */
function overwriteError(region: Region, error: unknown): unknown {
  if (error instanceof Fault) error.path = regionsAt(region, Math.max(error.start, region.offset))[0].path;
  return surface(error, region.path);
}

/** Gives the boxed slots that overwriting an open region would remove, unless one of them would leak. */
function requireNoLeak(region: Region): ReturnType<Ledger["slots"]> {
  try {
    return region.store.ledger?.requireNoLeak(region.offset, endOf(region)) ?? [];
  } catch (error) {
    throw overwriteError(region, error);
  }
}

/** Makes an open region unwritten for reuse, unless that would leak a value. */
export function resetRegion(region: Region): void {
  const { store, offset } = region;
  store.ledger?.forget(requireNoLeak(region));
  store.unmark(offset, endOf(region));
}

export function commit({ store, target, afterCommit }: Draft): void {
  openRegion(target);
  try {
    copyRange(store, 0, target.store, target.offset, target.codec.size);
  } catch (error) {
    throw overwriteError(target, error);
  }
  afterCommit?.forEach((step) => step());
}

/** Commits drafts for separate regions, unless one of them would leak a value. */
export function commitAll(drafts: readonly Draft[]): void {
  for (const { target } of drafts) {
    openRegion(target);
    requireNoLeak(target);
  }
  drafts.forEach(commit);
}

export const writeValue = (region: Region, value: unknown, additive = true): void =>
  commit(draftValue(region, value, additive));

export function requireDecodable(codec: Codec, path: string): void {
  if (codec.weight > MAX_WEIGHT) {
    throw new MemoryError("limit", "too many values for JavaScript to hold; read parts, or use view()", path);
  }
}

export function readValue(region: Region, reading = BORROW): unknown {
  const { codec, store, offset, path } = region;
  openRegion(region);
  try {
    if (reading.builds && codec.weight > MAX_WEIGHT) {
      // An unwritten slot is the better news, where looking for one is only a scan of the state.
      if (codec.array?.element.scalar && codec.alwaysValid) codec.decode(store, offset, CHECK, false);
      requireDecodable(codec, path);
    }
    return codec.decode(store, offset, reading, false);
  } catch (error) {
    const unwritten = error instanceof Fault && error.kind === "uninit-read";
    throw surface((unwritten && store.ledger?.blameMove(error, offset, endOf(region))) || error, path);
  }
}

/** Runs reads that move boxed values out: all of them, or none if a read fails. */
export function moving<Result>(read: (reading: Reading) => Result): Result {
  const moves = { boxes: new Set<Box>(), steps: new Array<() => void>() };
  const result = read({ builds: true, moves });
  // User code that ran later in the read, such as a `refine` test, may have ended one.
  for (const { live } of moves.boxes)
    if (!live)
      throw new MemoryError("use-after-move", "a boxed value was moved out or dropped while it was being read");
  for (const step of moves.steps) step();
  return result;
}

/** Why a region holds no value, if it holds none. The store must be open. */
export function faultIn(codec: Codec, store: Store, offset: number): Fault | undefined {
  try {
    codec.decode(store, offset, CHECK, false);
    return undefined;
  } catch (error) {
    if (error instanceof Fault) return error;
    throw error;
  }
}

/** Refuses to treat the bytes of a boxed slot as the value. */
export function requirePlainData({ codec, path }: Region, operation: string): void {
  if (codec.owns)
    throw new MemoryError("invalid-layout", `${operation} needs plain data, and a boxed value has no bytes`, path);
}
