// What stands in for a write routine where there is none. Every write of a uniform layout sets the same
// bytes, so one draft serves again and again.
import type { Codec, Draft } from "../codec/codec.js";
import { freshRegion } from "../codec/transfer.js";
import { copyBits } from "../memory/bits.js";
import { Fault } from "../memory/fault.js";
import { takingShortcuts } from "../memory/shortcuts.js";
import { copyBytes, type Store } from "../memory/store.js";
import { opens } from "./routines.js";

/** A layout keeps its draft for good. */
const MAX_BYTES = 256;

function createDraft(codec: Codec): Draft {
  const target = freshRegion(codec);
  return { store: target.store, target, under: undefined, afterCommit: undefined };
}

export function writeByDraft(codec: Codec, store: Store, offset: number, value: unknown): boolean {
  const { size, cache } = codec;
  if (!takingShortcuts || !codec.uniform || size > MAX_BYTES || codec.emptyParts !== 0) return false;
  const draft = cache.draft ?? createDraft(codec);
  // Taken away while in use, since a getter may write another value of the layout.
  cache.draft = undefined;
  try {
    codec.encode(draft, 0, value);
  } catch (error) {
    if (error instanceof Fault) return false;
    throw error;
  }
  if (!opens(store, offset + size) || store.ledger !== undefined) return false;
  const source = (cache.draft = draft).store;
  store.provenance?.forget(offset, offset + size);
  copyBytes(source, source.base, store, store.base + offset, size);
  copyBits(source.bits, source.base, store.bits, store.base + offset, size);
  return true;
}
