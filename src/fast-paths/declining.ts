// A fast path reports no error. It declines, and the general path decides.
import type { Store } from "../memory/store.js";

/** What a read gives where it declines. */
export const DECLINED = {};

/** If the store cannot be opened, the general path says why, with a path. */
export function opens(store: Store, end: number): boolean {
  if (store.isOpenTo(store.base + end)) return true;
  try {
    store.open(end, "");
    return true;
  } catch {
    return false;
  }
}
