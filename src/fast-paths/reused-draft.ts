// What stands in for generated code where there is none. Every write of a uniform layout sets the same
// bytes, so one draft serves again and again.
import type { Loop } from "../codec/cache.js";
import type { Codec, Draft } from "../codec/codec.js";
import { freshRegion } from "../codec/transfer.js";
import { copyBits } from "../memory/bits.js";
import { Fault } from "../memory/fault.js";
import { takingShortcuts } from "../memory/shortcuts.js";
import { copyBytes, type Store } from "../memory/store.js";
import { opens } from "./routines.js";

/** A layout keeps its draft for good. */
const MAX_BYTES = 256;

const suits = ({ uniform, size, emptyParts }: Codec): boolean =>
  takingShortcuts && uniform && size <= MAX_BYTES && emptyParts === 0;

function createDraft(codec: Codec): Draft {
  const target = freshRegion(codec);
  return { store: target.store, target, under: undefined, afterCommit: undefined };
}

/** The store that holds the value, unless that is refused. It must be used before any user code runs. */
function encoded(codec: Codec, value: unknown): Store | undefined {
  const { cache } = codec;
  const draft = cache.draft ?? createDraft(codec);
  // Taken away while in use, since a getter may write another value of the layout.
  cache.draft = undefined;
  try {
    codec.encode(draft, 0, value);
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
  return (cache.draft = draft).store;
}

export function writeByDraft(codec: Codec, store: Store, offset: number, value: unknown): boolean {
  const { size } = codec;
  const draft = suits(codec) ? encoded(codec, value) : undefined;
  if (draft === undefined || !opens(store, offset + size) || store.ledger !== undefined) return false;
  store.provenance?.forget(offset, offset + size);
  copyBytes(draft, draft.base, store, store.base + offset, size);
  copyBits(draft.bits, draft.base, store.bits, store.base + offset, size);
  return true;
}

export function fillByDraft(codec: Codec): Loop | undefined {
  if (!suits(codec)) return undefined;
  return (store, origin, produce, run, end) => {
    for (let index = run.next; index < end; run.next = ++index) {
      const value = (produce as (index: number) => unknown)(index);
      const draft = encoded(codec, value);
      if (draft === undefined || store.pending === undefined || store.bytes[0] === undefined)
        return void (run.held = value);
      copyBytes(draft, draft.base, store, origin + index * codec.size, codec.size);
    }
  };
}
