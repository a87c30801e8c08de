import type { Region } from "../codec/codec.js";
import { endOf, requirePlainData } from "../codec/transfer.js";
import { checkValue } from "../fast-paths/access.js";

/** The bytes of a valid value, with nothing old in them. */
export function exposeBytes(region: Region): Uint8Array {
  const { store, offset, codec } = region;
  requirePlainData(region, "bytes()");
  checkValue(region);
  if (!(codec.uniform && codec.dense)) store.zeroUnwritten(offset, endOf(region));
  return store.expose(offset, endOf(region));
}
