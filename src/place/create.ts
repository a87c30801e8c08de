import type { Init, Uninit } from "../../types/api/place.js";
import type { Zeroed } from "../../types/api/states.js";
import type { LayoutOnly, OnlyIfNoWrite, ValueArgument } from "../../types/calculus/inputs.js";
import type { AsLayout } from "../../types/calculus/parts.js";
import type { Fields, Layout, NeedsNoWrite } from "../../types/layouts/layout.js";
import { codecOf } from "../codec/layout-handle.js";
import { freshRegion } from "../codec/transfer.js";
import { markZeroed } from "../codec/zero.js";
import { write } from "../fast-paths/access.js";
import { createStore } from "../memory/store.js";
import { toPlace } from "./handle.js";

// Overloads and not a conditional type, which generic code could never resolve.
/** A new place for a layout that has no slot to write. */
export function uninit<T extends Layout>(layout: T & NeedsNoWrite, ...none: OnlyIfNoWrite<T>): Init<T>;
/** A new place with nothing written. */
export function uninit<T extends Layout | Fields>(layout: T & LayoutOnly<T>): Uninit<AsLayout<T>>;
export function uninit(layout: Layout): unknown {
  const codec = codecOf(layout);
  // Not opened, so that a large place allocates nothing until it is used.
  return toPlace({ codec, store: createStore(codec.size, codec.align), offset: 0, path: "" });
}

/** A new place that holds a value. */
export function init<T extends Layout | Fields, const V>(
  layout: T & LayoutOnly<T>,
  value: ValueArgument<AsLayout<T>, V>,
): Init<AsLayout<T>> {
  const region = freshRegion(codecOf(layout));
  write(region.codec, region.store, 0, value);
  return toPlace(region);
}

/** A new place with every byte 0. Only slots for which zero is a value count as written. */
export function zeroed<T extends Layout | Fields>(layout: T & LayoutOnly<T>): Zeroed<AsLayout<T>> {
  const region = freshRegion(codecOf(layout));
  markZeroed(region);
  return toPlace(region);
}
