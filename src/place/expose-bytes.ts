import type { Region } from "../codec/codec.js";
import { endOf, plainCopyOf, requirePlainData } from "../codec/transfer.js";
import { checkValue } from "../fast-paths/access.js";

/** Only a copy of foreign memory can be cleaned, so the bytes themselves serve only if they need none of that. */
function cleanForeignBytes(region: Region): Uint8Array {
  const own = region.store.expose(region.offset, endOf(region));
  const copy = plainCopyOf(region).expose(0, own.length);
  return copy.every((byte, index) => byte === own[index]) ? own : copy;
}

/** The bytes of a valid value, with nothing old in them. */
export function exposeBytes(region: Region): Uint8Array {
  const { store, offset, codec } = region;
  requirePlainData(region, "bytes()");
  checkValue(region);
  if (!(codec.uniform && codec.dense) && !store.isWritten(offset, endOf(region))) {
    if (store.provenance?.isForeign) return cleanForeignBytes(region);
    store.zeroUnwritten(offset, endOf(region));
  }
  return store.expose(offset, endOf(region));
}
