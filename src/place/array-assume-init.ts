import type { Init, Values } from "../../types/api/place.js";
import type { Layout } from "../../types/layouts/layout.js";
import { moving, readValue } from "../codec/transfer.js";
import { expected, MemoryError } from "../memory/errors.js";
import { regionOfPlace } from "./handle.js";

/** The values of an array of `Init` places. It moves their boxed values out, all of them or none. */
export function arrayAssumeInit<const Places extends readonly Init<Layout>[]>(places: Places): Values<Places> {
  if (!Array.isArray(places)) throw new MemoryError("invalid-value", expected("an array of places", places));
  return moving((reading) =>
    Array.from(places, (place, index) => readValue({ ...regionOfPlace(place, `${index}`), path: `${index}` }, reading)),
  ) as Values<Places>;
}
