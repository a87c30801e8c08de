// The one way to take bytes as written by someone else.
import type { Padding } from "../codec/cache.js";
import { CHECK, type Codec, type Region } from "../codec/codec.js";
import { dataMaskOf, eachPaddingRun, forgetPadding } from "../codec/padding.js";
import { endOf, openRegion, readValue } from "../codec/transfer.js";
import { copyBits, createBits } from "../memory/bits.js";
import { takingShortcuts } from "../memory/shortcuts.js";
import type { Store } from "../memory/store.js";
import { checkRoutine, opens } from "./routines.js";

function adoptPlainly(region: Region, padding: Padding): void {
  const { codec, store, offset } = region;
  openRegion(region);
  const before = createBits(codec.size);
  copyBits(store.bits, store.base + offset, before, 0, codec.size);
  const restore = (start: number, end: number): void =>
    copyBits(before, start - offset, store.bits, store.base + start, end - start);
  store.mark(offset, endOf(region));
  try {
    readValue(region, CHECK);
  } catch (error) {
    restore(offset, endOf(region));
    throw error;
  }
  if (padding === "kept") eachPaddingRun(codec, store, offset, restore);
  else forgetPadding(region);
}

/** Where any bytes are a value there is nothing to check, and a mask sets their state. */
function adoptByMask(codec: Codec, store: Store, offset: number, padding: Padding): boolean {
  if (!takingShortcuts || !codec.alwaysValid || (padding === "kept" && !codec.dense)) return false;
  if (!opens(store, offset + codec.size)) return false;
  if (codec.dense) store.mark(offset, offset + codec.size);
  else copyBits(dataMaskOf(codec), 0, store.bits, store.base + offset, codec.size);
  return true;
}

/** Marks the bytes as written if they are a value. If they are none it throws, and their state is as it was. */
export function adopt(codec: Codec, store: Store, offset: number, padding: Padding, path = ""): void {
  // In memory of our own, padding that is forgotten must also be zeroed, which only the plain path does.
  const onlyMarks = padding === "kept" || codec.dense || (store.state === "borrowed" && store.provenance === undefined);
  if (onlyMarks && checkRoutine(codec)?.(store, offset, padding) === true) return;
  if (onlyMarks && adoptByMask(codec, store, offset, padding)) return;
  adoptPlainly({ codec, store, offset, path }, padding);
}
