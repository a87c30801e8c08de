import type { Layout } from "../../types/layouts/layout.js";
import type { Aligned } from "../../types/layouts/wrappers.js";
import { codecOf, defineCodec, requireAlignment, toLayout } from "../codec/codec.js";

/** C's `alignas` on a field: the alignment rises, the size stays, and an array's stride rounds up. */
export function aligned<T extends Layout>(layout: T, align: number): Aligned<T> {
  const codec = codecOf(layout);
  requireAlignment(align);
  return toLayout(defineCodec({ ...codec, align: Math.max(codec.align, align) }));
}
