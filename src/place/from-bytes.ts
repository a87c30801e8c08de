import type { Init } from "../../types/api/place.js";
import type { Sized } from "../../types/layouts/flexible.js";
import type { Layout, SomeLayout } from "../../types/layouts/layout.js";
import { codecOf } from "../codec/layout-value.js";
import { forgetPadding } from "../codec/padding.js";
import { checkValue } from "../fast-paths/access.js";
import { type ByteSource, currentBytes } from "../memory/borrowed.js";
import { MemoryError } from "../memory/errors.js";
import { storeOfBytes } from "../memory/store.js";
import { toPlace } from "./place.js";

/**
 * Makes a place from a copy of exactly `sizeOf(layout)` bytes. To get only the value, use `decode`.
 *
 * @throws A `MemoryError`: `out-of-bounds` for any other number of bytes, or `invalid-value` if they are no value.
 * @example
 * fromBytes(struct({ x: u8, y: u8 }), Uint8Array.of(1, 2)).write("y", 9).bytes(); // => Uint8Array(2) [ 1, 9 ]
 */
export function fromBytes<T extends SomeLayout = Layout>(layout: T & Sized<T>, bytes: ByteSource): Init<T> {
  const codec = codecOf(layout);
  const source = currentBytes(bytes);
  if (source.length !== codec.size) {
    const advice =
      source.length < codec.size
        ? "the input is too short"
        : "pass a subarray of that length, or use decode, which takes a longer input";
    throw new MemoryError("out-of-bounds", `expected ${codec.size} bytes, found ${source.length}; ${advice}`);
  }
  const region = { codec, store: storeOfBytes(source, codec.size, codec.align), offset: 0, path: "" };
  checkValue(region);
  forgetPadding(region);
  return toPlace(region);
}
