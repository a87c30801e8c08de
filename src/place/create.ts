import type { Init } from "../../types/api/place.js";
import type { Fresh, Zeroed } from "../../types/api/states.js";
import type { LayoutOnly, ValueArgument } from "../../types/calculus/inputs.js";
import type { AsLayout } from "../../types/calculus/parts.js";
import type { Fields, Layout } from "../../types/layouts/layout.js";
import { codecOf } from "../codec/layout-value.js";
import { freshRegion } from "../codec/transfer.js";
import { markZeroed } from "../codec/zero.js";
import { write } from "../fast-paths/access.js";
import { createStore } from "../memory/store.js";
import { toPlace } from "./place.js";

/**
 * Makes a place with nothing written. A read compiles only once the part that it reads is written. If the layout needs
 * no write, the place is an `Init`.
 *
 * @throws A `MemoryError`: `invalid-layout` for a layout that has no length yet, or `limit` beyond 4 GiB.
 * @example
 * const half = uninit(struct({ x: u8, y: u8 })).write("x", 1);
 * half.read(); // compile error: unwritten: y
 * half.write("y", 2).read(); // => { x: 1, y: 2 }
 */
export function uninit<T extends Layout | Fields = Layout>(layout: T & LayoutOnly<T>): Fresh<T>;
export function uninit(layout: Layout): unknown {
  const codec = codecOf(layout);
  // Not opened, so that a large place allocates nothing until it is used.
  return toPlace({ codec, store: createStore(codec.size, codec.align), offset: 0, path: "" });
}

/**
 * Makes a place that holds a value.
 *
 * @throws A `MemoryError`: `invalid-value` if the value does not fit, or `limit` beyond 4 GiB.
 * @example
 * init(struct({ x: u8, y: u8 }), { x: 1, y: 2 }).read("y"); // => 2
 * init(u8, 300); // throws invalid-value
 */
export function init<T extends Layout | Fields = Layout, const V = unknown>(
  layout: T & LayoutOnly<T>,
  value: ValueArgument<AsLayout<T>, V>,
): Init<AsLayout<T>> {
  const region = freshRegion(codecOf(layout));
  write(region.codec, region.store, 0, value);
  return toPlace(region);
}

/**
 * Makes a place in which every byte is 0. A part counts as written only if zero is a value of it.
 *
 * @throws A `MemoryError`: `invalid-layout` for a layout that has no length yet, or `limit` beyond 4 GiB.
 * @example
 * const place = zeroed(struct({ flags: u8, id: nonZero(u8) }));
 * place.read("flags"); // => 0
 * place.read(); // compile error: unwritten: id
 */
export function zeroed<T extends Layout | Fields = Layout>(layout: T & LayoutOnly<T>): Zeroed<AsLayout<T>> {
  const region = freshRegion(codecOf(layout));
  markZeroed(region);
  return toPlace(region);
}
