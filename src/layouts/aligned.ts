import type { Layout } from "../../types/layouts/layout.js";
import type { Aligned } from "../../types/layouts/wrappers.js";
import { requireAlignment } from "../codec/alignment.js";
import { refuseOptions } from "../codec/arguments.js";
import { anyCodecOf, toLayout } from "../codec/layout-handle.js";
import { withAlignment } from "../codec/remake.js";

/** C's `alignas` on a field: the alignment rises, the size stays, and an array's stride rounds up. */
export function aligned<T extends Layout>(layout: T, align: number): Aligned<T>;
export function aligned(layout: Layout, align: unknown, extra?: unknown): Layout {
  refuseOptions(extra);
  const codec = anyCodecOf(layout);
  requireAlignment(align);
  return toLayout(withAlignment(codec, Math.max(codec.align, align)));
}
