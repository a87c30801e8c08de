// The layouts whose value is itself a place.
import type { Layout, NamedLayouts, SomeLayout } from "../../types/layouts/layout.js";
import type { UnionCalled } from "../../types/layouts/named.js";
import type { MaybeUninit } from "../../types/layouts/place-layouts.js";
import type { StructOptions } from "../../types/layouts/struct.js";
import { refuseOptions } from "../codec/arguments.js";
import { fieldsFrom } from "../codec/fields.js";
import { codecOf, toLayout } from "../codec/layout-value.js";
import { packedAs } from "../codec/packing.js";
import { maybeUninitCodec } from "./maybe-uninit-layout.js";
import { unionCodec } from "./union-layout.js";

/** What `map` passes after an item. It means nothing here. */
type MapIndex = number;

/**
 * A part that may stay unwritten, such as room for C to fill. `at` gives the place inside it, and a read gives a copy
 * of that place.
 *
 * @throws A `MemoryError`: `invalid-layout` for a layout that has no length yet.
 * @example
 * const Reply = struct({ ok: bool, data: maybeUninit(u32) });
 * uninit(Reply).write("ok", false).isInit(); // => true
 */
export function maybeUninit<T extends SomeLayout = Layout>(layout: T): MaybeUninit<T>;
export function maybeUninit(layout: Layout, extra?: unknown): Layout {
  refuseOptions(extra);
  return toLayout(maybeUninitCodec(codecOf(layout)));
}

/**
 * A C union, whose fields share their bytes. Nothing records which one was written, so each read of a field is an
 * `unsafeRead`. `variants` is the safe form.
 *
 * @throws A `MemoryError`: `invalid-layout` if a field is no layout or holds a boxed value, or if the option `size` is
 * wrong.
 * @example
 * init(union({ bits: u32, float: f32 }), { float: 1 }).unsafeRead("bits"); // => 1065353216
 */
export function union<F extends NamedLayouts<F>, Name extends string = string>(
  fields: F,
  options?: StructOptions<Name> | MapIndex,
): UnionCalled<Name, F>;
export function union(record: unknown, options?: unknown): Layout {
  const fields = fieldsFrom(record);
  return toLayout(packedAs(options, (packing) => unionCodec(fields, packing)));
}
