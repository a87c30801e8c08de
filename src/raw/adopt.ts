import type { Codec, Region } from "../codec/codec.js";
import { dataMaskOf, eachPaddingRun } from "../codec/padding.js";
import { checkValue, endOf, faultIn } from "../codec/transfer.js";
import { tryCheck } from "../fast-paths/routines.js";
import { copyBits, createBits } from "../memory/bits.js";
import type { Store } from "../memory/store.js";

/**
 * Takes an open region's bytes as written by someone else. Its padding keeps its state, since another
 * place may hold data there, and so does all of it if the bytes are no value.
 */
export function adopt(region: Region): void {
  const { codec, store, offset } = region;
  const before = createBits(codec.size);
  copyBits(store.bits, store.base + offset, before, 0, codec.size);
  const restore = (start: number, end: number): void =>
    copyBits(before, start - offset, store.bits, store.base + start, end - start);
  store.mark(offset, endOf(region));
  try {
    checkValue(region);
  } catch (error) {
    restore(offset, endOf(region));
    throw error;
  }
  eachPaddingRun(codec, store, offset, restore);
}

/** Adopts open bytes and forgets their padding in one step, if they are a value and that step is enough. */
export function tryAdopt(codec: Codec, store: Store, offset: number): boolean {
  // In memory of our own, padding that is forgotten must also be zeroed.
  if (!codec.dense && (store.isPrivate || store.provenance !== undefined)) return false;
  if (tryCheck(codec, store, offset, true)) return true;
  if (!codec.uniform || (!codec.alwaysValid && faultIn(codec, store, offset, true))) return false;
  if (codec.dense) store.mark(offset, offset + codec.size);
  else copyBits(dataMaskOf(codec), 0, store.bits, store.base + offset, codec.size);
  return true;
}
