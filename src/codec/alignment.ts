import type { Codec } from "./codec.js";
import { invalidLayout } from "./refusals.js";

export const roundUp = (size: number, align: number): number => Math.ceil(size / align) * align;

export const strideOf = (codec: Codec): number => roundUp(codec.size, codec.align);

export function requireAlignment(align: unknown): asserts align is number {
  if (typeof align !== "number" || !(align >= 1 && align <= 2 ** 29) || align !== 1 << Math.log2(align)) {
    throw invalidLayout("an alignment that is a power of two, up to 2^29", align);
  }
}
