import type { Layout } from "../../types/layout.js";
import type { Key, PathArgument } from "../../types/paths.js";
import { joinPath, MemoryError, show } from "../memory/errors.js";
import { type Codec, codecOf } from "./codec.js";

export interface Target {
  readonly codec: Codec;
  readonly offset: number;
  /** How many segments of the path lie within a union: 1 for one of its fields. */
  readonly unionDepth: number;
}

export function resolvePath(codec: Codec, path: unknown): Target {
  const keys = typeof path === "string" ? path.split(".") : [path];
  let offset = 0;
  let unionDepth = 0;
  for (const [depth, key] of keys.entries()) {
    const part = typeof key === "string" || typeof key === "number" ? codec.part?.(key) : undefined;
    while (codec.inner) codec = codec.inner;
    if (!part) {
      const whole = codec.name + (codec.array ? ` of ${codec.array.length}` : "");
      const walked = joinPath(keys.slice(0, depth).join("."), typeof key === "string" ? key : show(key));
      throw new MemoryError("out-of-bounds", `expected a part of this ${whole}, found ${show(key)}`, walked);
    }
    if (unionDepth || codec.opaque) unionDepth++;
    codec = part.codec;
    offset += part.offset;
  }
  return { codec, offset, unionDepth };
}

/** The size of a layout in bytes, as C's `sizeof`. */
export const sizeOf = (layout: Layout): number => codecOf(layout).size;

/** The alignment of a layout in bytes, as C's `_Alignof`. */
export const alignOf = (layout: Layout): number => codecOf(layout).align;

/** The offset of a part in bytes, as C's `offsetof`. */
export function offsetOf<T extends Layout, K extends Key>(layout: T, path: PathArgument<T, K>): number {
  return resolvePath(codecOf(layout), path).offset;
}
