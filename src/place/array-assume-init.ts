import type { Init, Values } from "../../types/api/place.js";
import type { Layout } from "../../types/layouts/layout.js";
import { moving, readValue } from "../codec/transfer.js";
import { expected, MemoryError } from "../memory/errors.js";
import { regionOfPlace } from "./place.js";

/**
 * Gives the values of an array of written places. It moves their boxed values out, all of them or none.
 *
 * @throws A `MemoryError`: `use-after-move` if a boxed value is already gone, or `uninit-read` if a part was un-written
 * through another place.
 * @example
 * arrayAssumeInit([init(u8, 1), init(bool, true)]); // => [ 1, true ]
 */
export function arrayAssumeInit<const Places extends readonly Init<Layout>[]>(places: Places): Values<Places> {
  if (!Array.isArray(places)) throw new MemoryError("invalid-value", expected("an array of places", places));
  return moving((reading) =>
    Array.from(places, (place, index) => readValue({ ...regionOfPlace(place, `${index}`), path: `${index}` }, reading)),
  ) as Values<Places>;
}
