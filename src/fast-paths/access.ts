// The one way to write, read and check a value. Each tries the layout's fast path, and otherwise takes
// the plain one, which alone reports errors. On a hot layout none allocates, except the value that it reads.
// `path` is what an error's path starts with. It may be an index, which is spelled out only for an error.
import type { Codec } from "../codec/codec.js";
import { faultIn, readValue, writeValue } from "../codec/transfer.js";
import type { Fault } from "../memory/fault.js";
import type { Store } from "../memory/store.js";
import { DECLINED } from "./declining.js";
import { tryCheck, tryRead, tryWrite } from "./routines.js";

/** Writes a whole value, or refuses it and changes nothing. `additive` is as for `draftValue`. */
export function write(
  codec: Codec,
  store: Store,
  offset: number,
  value: unknown,
  path: string | number = "",
  additive = true,
): void {
  if (!tryWrite(codec, store, offset, value)) writeValue({ codec, store, offset, path: `${path}` }, value, additive);
}

/** The value, which borrows any boxed values in it. */
export function read(codec: Codec, store: Store, offset: number, path: string | number = ""): unknown {
  const value = tryRead(codec, store, offset);
  return value === DECLINED ? readValue({ codec, store, offset, path: `${path}` }) : value;
}

/** Why the bytes are no value, if they are none. */
export function check(codec: Codec, store: Store, offset: number): Fault | undefined {
  if (tryCheck(codec, store, offset, false)) return undefined;
  store.open(offset + codec.size, "");
  return faultIn(codec, store, offset);
}
