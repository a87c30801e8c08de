import type { Region } from "../codec/codec.js";
import { eachPaddingRun } from "../codec/padding.js";
import { checkValue, endOf } from "../codec/transfer.js";
import { copyBits, createBits } from "../memory/bits.js";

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
