// The one way to write, read and check a value. Each tries the layout's fast path, and otherwise takes
// the plain one, which alone reports errors. On a hot layout none allocates, except the value that it reads.
import { CHECK, type Codec, type Region } from "../codec/codec.js";
import { faultIn, moving, readValue, writeValue } from "../codec/transfer.js";
import type { Fault } from "../memory/fault.js";
import { takingShortcuts } from "../memory/shortcuts.js";
import type { Store } from "../memory/store.js";
import { writeByDraft } from "./reused-draft.js";
import { checkRoutine, DECLINED, opens, readRoutine, writeRoutine } from "./routines.js";

/** What an error's path starts with. An index is spelled out only for an error. */
type Path = string | number;

/** Writes a value as the plain path would, or changes nothing, and says which. Not for part of a union's field. */
export function tryWrite(codec: Codec, store: Store, offset: number, value: unknown): boolean {
  if (store.ledger !== undefined) return false;
  const routine = writeRoutine(codec);
  if (routine) return routine(store, offset, value);
  // A typed array cannot be refused half-way, so it needs no draft.
  if (takingShortcuts && codec.array && ArrayBuffer.isView(value) && opens(store, offset + codec.size))
    return store.ledger === undefined && codec.array.copyTyped(store, offset, value);
  // Nor can text, once it is encoded.
  if (codec.text && typeof value === "string" && opens(store, offset + codec.size))
    return store.ledger === undefined && codec.text.copyLong(store, offset, codec.size, value);
  return routine === null && writeByDraft(codec, store, offset, value);
}

export function tryRead(codec: Codec, store: Store, offset: number): unknown {
  const routine = readRoutine(codec);
  return routine ? routine(store, offset) : DECLINED;
}

// It stands apart, since an engine inlines only so much into one function.
function regionAt(codec: Codec, store: Store, offset: number, path: Path = ""): Region {
  return { codec, store, offset, path: `${path}` };
}

/** Writes a whole value, or refuses it and changes nothing. `additive` is as for `writeValue`. */
export function write(codec: Codec, store: Store, at: number, value: unknown, path?: Path, additive?: boolean): void {
  if (!tryWrite(codec, store, at, value)) writeValue(regionAt(codec, store, at, path), value, additive);
}

/** As `write`, for a region that may be part of a union's field. */
export function writeRegion(region: Region, value: unknown): void {
  if (region.overlaid || !tryWrite(region.codec, region.store, region.offset, value)) writeValue(region, value);
}

/** The value, which borrows any boxed values in it. */
export function read(codec: Codec, store: Store, offset: number, path?: Path): unknown {
  const value = tryRead(codec, store, offset);
  return value === DECLINED ? readValue(regionAt(codec, store, offset, path)) : value;
}

/** The value, with its boxed values moved out. */
export const moveValue = (region: Region): unknown =>
  region.codec.owns
    ? moving((reading) => readValue(region, reading))
    : read(region.codec, region.store, region.offset, region.path);

/** Why the bytes are no value, if they are none. */
export function check(codec: Codec, store: Store, offset: number): Fault | undefined {
  if (checkRoutine(codec)?.(store, offset) === true) return undefined;
  store.open(offset + codec.size, "");
  return faultIn(codec, store, offset);
}

/** As `check`, but it throws what a read would. */
export function checkValue(region: Region): void {
  if (checkRoutine(region.codec)?.(region.store, region.offset) !== true) readValue(region, CHECK);
}
