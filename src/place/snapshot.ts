import type { Codec } from "../codec/codec.js";
import { hex } from "../codec/scalar.js";
import { openRegion } from "../codec/transfer.js";
import type { Store } from "../memory/store.js";
import { Handle, regionOfPlace } from "./handle.js";

const HEX: PropertyDescriptor = {
  enumerable: true,
  get(this: Handle): string {
    const region = regionOfPlace(this);
    const { codec, store } = region;
    openRegion(region);
    let text = "";
    for (let at = 0; at < codec.size; at++)
      text += (at ? " " : "") + (store.find(at, at + 1, true) === at ? hex(store.bytes[store.base + at]!) : "??");
    return text;
  },
};

/**
 * The place that a `union` or a `maybeUninit` decodes to. It stands among plain values, and JSON,
 * `structuredClone` and deep equality see only own properties, so it shows its bytes in one.
 */
export const snapshotPlace = (codec: Codec, store: Store): Handle =>
  Object.defineProperty(new Handle(codec, store, 0), "hex", HEX);
