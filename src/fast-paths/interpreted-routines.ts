// What stands in for the routines of a small uniform record where no code is generated. The codec
// handles the bytes, and the state is still set or tested a word at a time.
import { BORROW, type Codec, type Draft } from "../codec/codec.js";
import { MAX_MASKED_BYTES, recordMaskOf } from "../codec/record-mask.js";
import { hasMask, lowMask, putMask } from "../memory/bits.js";
import { Fault } from "../memory/fault.js";
import { copyBytes, openStore, type Store } from "../memory/store.js";
import { DECLINED, opens } from "./declining.js";

const suits = ({ uniform, group, size }: Codec): boolean => uniform && group && size > 0 && size <= MAX_MASKED_BYTES;

export const interpretsRead = (codec: Codec): boolean => suits(codec) && codec.alwaysValid;

function createDraft(codec: Codec): Draft {
  const store = openStore(codec.size, 1);
  return {
    store,
    target: { codec, store, offset: 0, path: "" },
    marking: false,
    under: undefined,
    afterCommit: undefined,
  };
}

/** Whether a uniform layout takes a value. Its padding is never stored to, so one draft serves again and again. */
export function encodes(codec: Codec, draft: Draft, value: unknown): boolean {
  try {
    codec.encode(draft, 0, value);
    return true;
  } catch (error) {
    if (error instanceof Fault) return false;
    throw error;
  }
}

/** The draft is taken away while in use, since a getter may write another value of the layout. */
export function takeDraft(codec: Codec): Draft {
  const draft = codec.learned.draft ?? createDraft(codec);
  codec.learned.draft = undefined;
  return draft;
}

export function interpretWrite(codec: Codec, store: Store, offset: number, value: unknown): boolean {
  if (!suits(codec)) return false;
  const { size } = codec;
  const draft = takeDraft(codec);
  if (!encodes(codec, draft, value) || !opens(store, offset + size) || store.ledger !== undefined) return false;
  const at = store.base + offset;
  const mask = recordMaskOf(codec);
  store.provenance?.forget(offset, offset + size);
  copyBytes(draft.store, draft.store.base, store, at, size);
  for (let done = 0; done < size; done += 32)
    putMask(store.bits, at + done, lowMask(Math.min(32, size - done)), mask[done >> 5]!);
  codec.learned.draft = draft;
  return true;
}

export function interpretRead(codec: Codec, store: Store, offset: number): unknown {
  if (!interpretsRead(codec) || !opens(store, offset + codec.size)) return DECLINED;
  const mask = recordMaskOf(codec);
  for (let word = 0; word < mask.length; word++)
    if (!hasMask(store.bits, store.base + offset + word * 32, mask[word]!)) return DECLINED;
  return codec.decode(store, offset, BORROW, true);
}
