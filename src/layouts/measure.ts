import type { Key, PathArgument } from "../../types/calculus/paths.js";
import type { Layout } from "../../types/layouts/layout.js";
import type { Codec } from "../codec/codec.js";
import { anyCodecOf, toLayout, unrestricted } from "../codec/layout-value.js";
import { resolvePath } from "../codec/paths.js";
import { invalidLayout } from "../codec/refusals.js";

/** A struct with a flexible tail has a size, which leaves the tail out. Text of unknown length has none. */
function measured(layout: Layout): Codec {
  const codec = anyCodecOf(layout);
  return codec.text ? unrestricted(codec, "") : codec;
}

/**
 * The size of a layout in bytes, as C's `sizeof`. A `flexible` last field counts as empty.
 *
 * @throws A `MemoryError`: `invalid-layout` for `cstring()`, which has no length, and for what is no layout.
 * @example
 * sizeOf(struct({ a: u8, b: u32 })); // => 8
 */
export const sizeOf = (layout: Layout): number => measured(layout).size;

/**
 * The alignment of a layout in bytes, as C's `_Alignof`.
 *
 * @throws A `MemoryError`: `invalid-layout` if the argument is no layout.
 * @example
 * alignOf(struct({ a: u8, b: u32 })); // => 4
 */
export const alignOf = (layout: Layout): number => anyCodecOf(layout).align;

/**
 * The offset of a part in bytes, as C's `offsetof`.
 *
 * @throws A `MemoryError`: `out-of-bounds` for an unknown path.
 * @example
 * offsetOf(struct({ a: u8, b: array(u32, 2) }), "b.1"); // => 8
 */
export function offsetOf<T extends Layout, K extends Key>(layout: T, path: PathArgument<T, K>): number {
  return resolvePath(anyCodecOf(layout), path).offset;
}

/** One field of a struct, a tuple or a union. */
export interface FieldInfo {
  readonly name: string;
  readonly layout: Layout;
  readonly offset: number;
}

/**
 * Lists the fields of a struct, a tuple or a union in the order declared, `reserved` ones too.
 *
 * @throws A `MemoryError`: `invalid-layout` for any other layout.
 * @example
 * fieldsOf(struct({ a: u8, b: u32 })).map((field) => field.offset); // => [ 0, 4 ]
 */
export function fieldsOf(layout: Layout): FieldInfo[] {
  const { fields, name } = anyCodecOf(layout);
  if (!fields) throw invalidLayout("a struct, a tuple or a union", name);
  return fields.map(({ key, codec, offset }) => ({ name: `${key}`, layout: toLayout(codec), offset }));
}
