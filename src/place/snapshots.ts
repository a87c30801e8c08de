// What the layouts whose value is a place (`union`, `maybeUninit`) have in common.
import type { Codec, Draft, Reading, Region } from "../codec/codec.js";
import { sameMeaning } from "../codec/meaning.js";
import { eachPaddingRun } from "../codec/padding.js";
import { hex } from "../codec/scalar.js";
import { copyOf, faultIn, keepWritten, openRegion } from "../codec/transfer.js";
import { copyRange } from "../memory/store.js";
import { Place, regionOfPlace } from "./place.js";

/** Heap words of a place with its own store. */
export const SNAPSHOT_WEIGHT = 24;

/** Two calls with equal arguments give layouts of one type, so a place of either must do. */
export function placeOfLayout(value: unknown, codec: Codec): Region | undefined {
  const region = Place.regionOf(value);
  return region && sameMeaning(codec, region.codec) ? region : undefined;
}

export const isPlace = (value: unknown): boolean => Place.regionOf(value) !== undefined;

/** A snapshot stands among plain values, and JSON, `structuredClone` and deep equality see only own properties. */
const HEX: PropertyDescriptor = {
  enumerable: true,
  get(this: Place): string {
    const region = regionOfPlace(this);
    openRegion(region);
    let text = "";
    for (let at = 0; at < region.codec.size; at++) text += (at ? " " : "") + hex(region.store.byteAt(at));
    return text;
  },
};

/** A place with a copy of the bytes. It borrows the boxed values, unless the read moves them. */
export function takeSnapshot(source: Omit<Region, "path">, reading: Reading): Place | undefined {
  if (!reading.builds) return undefined;
  const { codec, store, offset } = source;
  const copy = copyOf(source, false);
  eachPaddingRun(codec, undefined, 0, (start, end) => copy.unmark(start, end));
  const { ledger } = store;
  if (ledger && codec.owns) {
    reading.moves?.steps.push(() => {
      ledger.copy(store, offset, copy, 0, codec.size, true);
      ledger.vacate(store, ledger.inside(offset, offset + codec.size));
    });
  }
  return Object.defineProperty(new Place(codec, copy, 0), "hex", HEX);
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
    const slots = ledger.inside(from, from + codec.size);
    (draft.afterCommit ??= []).push(() => ledger.vacate(store, slots));
  }
}
