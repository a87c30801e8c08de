import { repeatBits } from "../memory/bit-patterns.js";
import type { Store } from "../memory/store.js";
import type { Codec } from "./codec.js";

/** Un-writes each `refine` slot of zeroed memory: the types cannot run a user's test, so they never credit it. */
export function unmarkRefined(codec: Codec, store: Store, offset: number): void {
  if (!codec.refined) return;
  if (!codec.group) return store.unmark(offset, offset + codec.size);
  for (const part of codec.parts!(store, offset, 0)) {
    unmarkRefined(part.codec, store, offset + part.offset);
    const start = store.base + offset;
    if (codec.array) return repeatBits(store.bits, start, codec.size / codec.array.length, start + codec.size);
  }
}
