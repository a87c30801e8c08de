import type { Key, PathArgument } from "../../types/calculus/paths.js";
import type { Layout } from "../../types/layouts/layout.js";
import type { Codec } from "../codec/codec.js";
import { anyCodecOf, toLayout, unrestricted } from "../codec/layout-handle.js";
import { resolvePath } from "../codec/paths.js";
import { invalidLayout } from "../codec/refusals.js";

/** A struct with a flexible tail has a size, which leaves the tail out. Text of unknown length has none. */
function measured(layout: Layout): Codec {
  const codec = anyCodecOf(layout);
  return codec.text ? unrestricted(codec, "") : codec;
}

/** The size of a layout in bytes, as C's `sizeof`. */
export const sizeOf = (layout: Layout): number => measured(layout).size;

/** The alignment of a layout in bytes, as C's `_Alignof`. */
export const alignOf = (layout: Layout): number => anyCodecOf(layout).align;

/** The offset of a part in bytes, as C's `offsetof`. */
export function offsetOf<T extends Layout, K extends Key>(layout: T, path: PathArgument<T, K>): number {
  return resolvePath(anyCodecOf(layout), path).offset;
}

/** One field of a struct, a tuple or a union. */
export interface FieldInfo {
  readonly name: string;
  readonly layout: Layout;
  readonly offset: number;
}

/** The fields of a struct, a tuple or a union in the order declared, reserved ones too. */
export function fieldsOf(layout: Layout): FieldInfo[] {
  const { fields, name } = anyCodecOf(layout);
  if (!fields) throw invalidLayout("a struct, a tuple or a union", name);
  return fields.map(({ key, codec, offset }) => ({ name: `${key}`, layout: toLayout(codec), offset }));
}
