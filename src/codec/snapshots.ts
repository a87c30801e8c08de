// What the layouts whose value is a place (`union`, `maybeUninit`) have in common.
import { BOX_BYTES, type Ledger } from "../memory/ledger.js";
import { copyRange, openStore, type Store } from "../memory/store.js";
import type { Codec, Draft, Reading, Region } from "./codec.js";
import { sameMeaning } from "./meaning.js";
import { eachPaddingRun } from "./padding.js";
import { faultIn, keepWritten, openRegion } from "./transfer.js";

/** Layouts know nothing of places, so these two are handed in. */
export interface PlaceBridge {
  readonly toPlace: (codec: Codec, store: Store) => unknown;
  readonly regionOf: (value: unknown) => Region | undefined;
}

/** Heap words of a place with its own store. */
export const SNAPSHOT_WEIGHT = 24;

/** Two calls with equal arguments give layouts of one type, so a place of either must do. */
export function placeOfLayout(bridge: PlaceBridge, value: unknown, codec: Codec): Region | undefined {
  const region = bridge.regionOf(value);
  return region && sameMeaning(codec, region.codec) ? region : undefined;
}

/** The boxed slots that a copy carries. One that reaches outside the range stays where it is. */
const slotsInside = (ledger: Ledger, start: number, size: number): ReturnType<Ledger["slots"]> =>
  ledger.slots(start, start + size).filter(([offset]) => offset >= start && offset + BOX_BYTES <= start + size);

/** A place with a copy of the bytes. It borrows the boxed values, unless the read moves them. */
export function takeSnapshot(
  bridge: PlaceBridge,
  codec: Codec,
  store: Store,
  offset: number,
  reading: Reading,
): unknown {
  if (!reading.builds) return undefined;
  const { size } = codec;
  const copy = openStore(size, codec.align);
  copyRange(store, offset, copy, 0, size, false);
  eachPaddingRun(codec, undefined, 0, (start, end) => copy.unmark(start, end));
  const { ledger } = store;
  if (ledger && codec.owns) {
    reading.moves?.steps.push(() => {
      ledger.copy(store, offset, copy, 0, size, true);
      ledger.vacate(store, slotsInside(ledger, offset, size));
    });
  }
  return bridge.toPlace(codec, copy);
}

/**
 * Where the draft lacks a slot or holds no value in it, keeps what its target has: a place from `at`
 * may know that slot as written, and a write must not make it wrong. The padding of what is replaced
 * is not kept.
 */
function keepUnreplaced(draft: Draft, under: Region, codec: Codec, offset: number): void {
  const { store } = draft;
  const end = offset + codec.size;
  if (codec.size === 0 || (codec.alwaysValid && store.isWritten(offset, end))) return;
  if (store.find(offset, end, true) === end) return keepWritten(draft, offset, end);
  if (codec.group || codec.kind === "maybeUninit") {
    for (const part of codec.parts!(store, offset, 0)) keepUnreplaced(draft, under, part.codec, offset + part.offset);
    return;
  }
  const fault = faultIn(codec, store, offset);
  if (!fault) return;
  openRegion(under);
  if (!faultIn(codec, under.store, under.offset + offset)) store.unmark(offset, end);
  else if (fault.kind !== "uninit-read") return;
  keepWritten(draft, offset, end);
}

/** Copies a place into a draft, state and all. Its boxed values move once the write has succeeded. */
export function encodeSnapshot(draft: Draft, offset: number, source: Region, additive: boolean): void {
  const { codec, store, offset: from } = source;
  openRegion(source);
  copyRange(store, from, draft.store, offset, codec.size, false);
  eachPaddingRun(codec, undefined, offset, (start, end) => draft.store.unmark(start, end));
  if (additive && draft.under) keepUnreplaced(draft, draft.under, codec, offset);
  const { ledger } = store;
  if (ledger) {
    const slots = slotsInside(ledger, from, codec.size);
    (draft.afterCommit ??= []).push(() => ledger.vacate(store, slots));
  }
}
