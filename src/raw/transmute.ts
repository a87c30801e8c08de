import type { Init } from "../../types/api/place.js";
import type { PlainData } from "../../types/api/raw.js";
import type { Layout } from "../../types/layouts/layout.js";
import { codecOf } from "../codec/layout-value.js";
import { forgetPadding } from "../codec/padding.js";
import { plainCopyOf, requirePlainData } from "../codec/transfer.js";
import { checkValue } from "../fast-paths/access.js";
import { MemoryError } from "../memory/errors.js";
import { regionOfPlace, toPlace } from "../place/place.js";

/**
 * Copies a written place's bytes to a new place of another layout with the same size. The padding of both stays
 * unwritten.
 *
 * @throws A `MemoryError`: `invalid-layout` if the sizes differ, `invalid-value` if the bytes are no value of `layout`,
 * or `uninit-read` if a field would lie over padding.
 * @example
 * transmute(init(f32, 1), u32).read(); // => 1065353216
 */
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
  const copy = { codec, store: plainCopyOf(source, codec.align), offset: 0, path: "" };
  forgetPadding({ ...copy, codec: source.codec });
  checkValue(copy);
  forgetPadding(copy);
  return toPlace(copy);
}
