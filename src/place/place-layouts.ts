// The layouts whose value is itself a place.
import type { Layout, NamedLayouts } from "../../types/layouts/layout.js";
import type { UnionCalled } from "../../types/layouts/named.js";
import type { MaybeUninit } from "../../types/layouts/place-layouts.js";
import type { StructOptions } from "../../types/layouts/struct.js";
import { refuseOptions } from "../codec/arguments.js";
import { fieldsFrom } from "../codec/fields.js";
import { codecOf, toLayout } from "../codec/layout-handle.js";
import { packedAs } from "../codec/packing.js";
import { maybeUninitCodec } from "./maybe-uninit-layout.js";
import { unionCodec } from "./union-layout.js";

/** What `map` passes after an item. It means nothing here. */
type MapIndex = number;

/** A slot that needs no write. `at` gives the place inside it, and a read gives a copy of that place. */
export function maybeUninit<T extends Layout>(layout: T): MaybeUninit<T>;
export function maybeUninit(layout: Layout, extra?: unknown): Layout {
  refuseOptions(extra);
  return toLayout(maybeUninitCodec(codecOf(layout)));
}

/** A C union. It has no active field, so each read of a field is `unsafeRead`; `variants` is the safe form. */
export function union<F extends NamedLayouts<F>, Name extends string = string>(
  fields: F,
  options?: StructOptions<Name> | MapIndex,
): UnionCalled<Name, F>;
export function union(record: unknown, options?: unknown): Layout {
  const fields = fieldsFrom(record);
  return toLayout(packedAs(options, (packing) => unionCodec(fields, packing)));
}
