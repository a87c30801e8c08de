// The one way to take bytes as written by someone else.
import type { Codec } from "../codec/codec.js";
import type { Store } from "../memory/store.js";
import { read } from "./access.js";

/** The value of bytes that foreign code wrote. They count as written from then on, even if they are no value. */
export function readForeign(codec: Codec, store: Store, offset: number, path = ""): unknown {
  store.open(offset + codec.size, path);
  store.mark(offset, offset + codec.size);
  return read(codec, store, offset, path);
}
