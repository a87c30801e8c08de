import { repeatBits } from "../memory/bit-patterns.js";
import type { Store } from "../memory/store.js";
import type { Codec, Region } from "./codec.js";

/** Un-writes each `refine` slot of zeroed memory: the types cannot run a user's test, so they never credit it. */
function unmarkRefined(codec: Codec, store: Store, offset: number): void {
  if (!codec.refined) return;
  if (!codec.group) return store.unmark(offset, offset + codec.size);
  for (const part of codec.parts!(store, offset, 0)) {
    unmarkRefined(part.codec, store, offset + part.offset);
    const start = store.base + offset;
    if (codec.array) return repeatBits(store.bits, start, codec.size / codec.array.length, start + codec.size);
  }
}

/** Counts the bytes of a new region, which are all 0, as written. */
export function markZeroed({ codec, store, offset }: Region): void {
  store.open(offset + codec.size, "");
  store.mark(offset, offset + codec.size);
  unmarkRefined(codec, store, offset);
}
