import type { ValueArgument } from "../../types/inputs.js";
import type { Layout, NeedsNoWrite } from "../../types/layout.js";
import type { Init, Uninit } from "../../types/place.js";
import type { Zeroed } from "../../types/states.js";
import { codecOf } from "../layout/codec.js";
import { forgetPadding } from "../layout/padding.js";
import { checkValue, freshRegion, writeValue } from "../layout/transfer.js";
import { unmarkRefined } from "../layout/zero.js";
import { type ByteSource, currentBytes } from "../memory/borrowed.js";
import { MemoryError } from "../memory/errors.js";
import { Store } from "../memory/store.js";
import { toPlace } from "./handle.js";

// Overloads and not a conditional type, which generic code could never resolve.
/** A new place for a layout that has no slot to write. */
export function uninit<T extends NeedsNoWrite>(layout: T): Init<T>;
/** A new place with nothing written. */
export function uninit<T extends Layout>(layout: T): Uninit<T>;
export function uninit(layout: Layout): unknown {
  const codec = codecOf(layout);
  // Not opened, so that a large place allocates nothing until it is used.
  return toPlace({ codec, store: new Store(codec.size, codec.align), offset: 0, path: "" });
}

/** A new place that holds a value. */
export function init<T extends Layout, const V>(layout: T, value: ValueArgument<T, V>): Init<T> {
  const region = freshRegion(codecOf(layout));
  writeValue(region, value);
  return toPlace(region);
}

/** A new place with every byte 0. Only slots for which zero is a value count as written. */
export function zeroed<T extends Layout>(layout: T): Zeroed<T> {
  const region = freshRegion(codecOf(layout));
  region.store.mark(0, region.codec.size);
  unmarkRefined(region.codec, region.store, 0);
  return toPlace(region);
}

/** A new place with a validated copy of exactly `sizeOf(layout)` bytes. */
export function fromBytes<T extends Layout>(layout: T, bytes: ByteSource): Init<T> {
  const codec = codecOf(layout);
  const source = currentBytes(bytes);
  if (source.length !== codec.size) {
    throw new MemoryError(
      "out-of-bounds",
      `expected ${codec.size} bytes, found ${source.length}; pass a subarray of the right length`,
    );
  }
  const region = freshRegion(codec);
  region.store.bytes.set(source, region.store.base);
  region.store.mark(0, codec.size);
  checkValue(region);
  forgetPadding(region);
  return toPlace(region);
}
