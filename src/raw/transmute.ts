import type { Init } from "../../types/api/place.js";
import type { PlainData } from "../../types/api/raw.js";
import type { Layout } from "../../types/layouts/layout.js";
import { codecOf } from "../codec/layout-handle.js";
import { forgetPadding } from "../codec/padding.js";
import { freshRegion, requirePlainData } from "../codec/transfer.js";
import { checkValue } from "../fast-paths/access.js";
import { MemoryError } from "../memory/errors.js";
import { copyRange } from "../memory/store.js";
import { regionOfPlace, toPlace } from "../place/handle.js";

/** A copy of a value's bytes as another layout of the same size. The padding of both stays unwritten. */
export function transmute<T extends Layout, U extends Layout>(place: Init<T> & PlainData<T>, layout: U): Init<U> {
  const source = regionOfPlace(place);
  const codec = codecOf(layout);
  if (codec.size !== source.codec.size) {
    throw new MemoryError(
      "invalid-layout",
      `expected a layout of ${source.codec.size} bytes, found ${codec.name} of ${codec.size}; transmute keeps the size`,
    );
  }
  requirePlainData(source, "transmute");
  checkValue(source);
  const copy = freshRegion(codec);
  copyRange(source.store, source.offset, copy.store, 0, codec.size, false);
  // Whatever boxed values a raw write left under the plain data, only their bytes are copied.
  copy.store.ledger = undefined;
  forgetPadding({ ...copy, codec: source.codec });
  checkValue(copy);
  forgetPadding(copy);
  return toPlace(copy);
}
