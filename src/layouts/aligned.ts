import type { Layout, SomeLayout } from "../../types/layouts/layout.js";
import type { Aligned } from "../../types/layouts/wrappers.js";
import { requireAlignment } from "../codec/alignment.js";
import { refuseOptions } from "../codec/arguments.js";
import { anyCodecOf, toLayout } from "../codec/layout-value.js";
import { withAlignment } from "../codec/remake.js";

/**
 * Raises the alignment of a layout, as C's `alignas` does on a field. The size stays, and an array's elements move
 * apart.
 *
 * @throws A `MemoryError`: `invalid-layout` if the alignment is no power of two.
 * @example
 * offsetOf(struct({ a: u8, b: aligned(u8, 16) }), "b"); // => 16
 */
export function aligned<T extends SomeLayout = Layout>(layout: T, align: number): Aligned<T>;
export function aligned(layout: Layout, align: unknown, extra?: unknown): Layout {
  refuseOptions(extra);
  const codec = anyCodecOf(layout);
  requireAlignment(align);
  return toLayout(withAlignment(codec, Math.max(codec.align, align)));
}
