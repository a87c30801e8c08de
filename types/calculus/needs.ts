// What needs a write. A type parameter in a layout is taken to need one, so that these never wait for it.
import type { IsKnown, Surely } from "../arithmetic/generic.js";
import type { KeysOf, RequiredOf } from "../layouts/anatomy.js";
import type { Layout, Trait, Traits } from "../layouts/layout.js";
import type { AsKnown, Part } from "./parts.js";

/** `true` only if no instantiation of the layout has a slot to write. */
export type NeedsNothing<T extends Layout> = Surely<T, Traits<T>, Exclude<Trait, "write">>;

type MayNeedWrite<T extends Layout, K> = K extends string
  ? NeedsNothing<AsKnown<T, Part<T, K>>> extends true
    ? never
    : K
  : never;

/** The fields that need a write, or may: `Struct<{ n: U8; value: T; none: Unit }>` → `"n" | "value"`. */
export type Needed<T extends Layout> =
  IsKnown<T, RequiredOf<T>> extends true ? RequiredOf<T> : MayNeedWrite<T, KeysOf<T>>;
