import type { Key, PathArgument } from "../../types/calculus/paths.js";
import type { Layout } from "../../types/layouts/layout.js";
import { codecOf } from "../codec/codec.js";
import { resolvePath } from "../codec/paths.js";

/** The size of a layout in bytes, as C's `sizeof`. */
export const sizeOf = (layout: Layout): number => codecOf(layout).size;

/** The alignment of a layout in bytes, as C's `_Alignof`. */
export const alignOf = (layout: Layout): number => codecOf(layout).align;

/** The offset of a part in bytes, as C's `offsetof`. */
export function offsetOf<T extends Layout, K extends Key>(layout: T, path: PathArgument<T, K>): number {
  return resolvePath(codecOf(layout), path).offset;
}
