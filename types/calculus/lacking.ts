// The slots that a read needs and a place lacks. A union of states lacks what any of them does.
import type { IsLiteral, IsNever, IsUnion, OrElse, Text } from "../arithmetic/sets.js";
import type { KindOf } from "../layouts/anatomy.js";
import type { Layout } from "../layouts/layout.js";
import type { BitAt } from "./bit-fields.js";
import type { Missing, WrittenAt } from "./missing.js";
import type { AsKnown, LeadsNowhere, Walk } from "./parts.js";
import type { Key } from "./paths.js";
import type { Holds, Of } from "./phantoms.js";
import type { SetOf } from "./spelling.js";

/** `S` is `any` while the compiler compares an overloaded method with a user's interface. */
type UnlessAny<S, Slots> = unknown extends S ? never : Slots;

/** Only an `Init` of a `maybeUninit` lacks nothing. Any other may be the place inside it, which `at` gave to generic code. */
type MissingInPlace<T extends Layout, W> = KindOf<T> extends "maybe" ? (string extends W ? never : "") : Missing<T, W>;

/** `Partial<Line, "a" | "b.x">` → `".b.y"`. */
export type Lacking<S> = S extends Of<infer T> & Holds<infer Idx>
  ? UnlessAny<S, MissingInPlace<T, SetOf<T, Idx>>>
  : never;

type MissingAtPart<
  T extends Layout,
  W,
  Path extends string,
  Below extends string = Missing<AsKnown<T, Walk<T, Path>>, WrittenAt<T, W, Path>>,
> = [Below] extends [never]
  ? never
  : IsLiteral<Path> extends true
    ? `.${Path}${Below}`
    : OrElse<Missing<T, W>, `.${Path}${Below}`>;

type MissingInUnit<T extends Layout, W, Path extends string> =
  string extends WrittenAt<T, W, Path> ? never : BitAt<T, Path>["unit"];

/** A bit-field needs its unit: `Tcp`, `"port"`, `"flags.syn"` → `".flags"`. */
export type MissingAt<T extends Layout, W, K extends Key> = K extends unknown
  ? LeadsNowhere<T, K> extends true
    ? MissingInUnit<T, W, Text<K>>
    : MissingAtPart<T, W, Text<K>>
  : never;

/** A caller may state one `K` that names nothing, and then pass one of the paths that are offered in its place. */
export type Nowhere<T extends Layout, K extends Key, All = K> = K extends unknown
  ? LeadsNowhere<T, K> extends true
    ? [IsNever<BitAt<T, Text<K>>>, IsUnion<All>] extends [true, false]
      ? `.${K}`
      : never
    : never
  : never;

/** `Partial<Line, "b.x">`, `"b"` → `".b.y"`. A path that names nothing is never written. */
export type LackingAt<S, T extends Layout, K extends Key> = OrElse<
  Nowhere<T, K>,
  S extends Holds<infer Idx> ? UnlessAny<S, MissingAt<T, SetOf<T, Idx>, K>> : never
>;
