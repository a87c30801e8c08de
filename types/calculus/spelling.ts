// Between the `Idx` that a user sees and the set of strings `W` that the calculus works on.
import type { IsKnown, KnownMembers } from "../arithmetic/generic.js";
import type { Containing, Singles, Spans } from "../arithmetic/ranges.js";
import type { Without } from "../arithmetic/sets.js";
import type { IsNumbered, KeysOf, KindOf } from "../layouts/anatomy.js";
import type { Layout } from "../layouts/layout.js";
import type { Key } from "./paths.js";

type IsTuple<T extends Layout> = KindOf<T> extends "struct" ? IsNumbered<T> : false;

type TupleItems<Ranges, K> = K extends string ? ([Containing<Ranges, K>] extends [never] ? never : K) : never;

/** A tuple's items are named one by one: `"0..2" | 5` → `"0" | "1" | "5"`. */
type AsStrings<T extends Layout, Idx extends Key> = string extends Idx
  ? string
  : IsTuple<T> extends true
    ? Without<`${Idx}`, Spans<`${Idx}`>> | TupleItems<Spans<`${Idx}`>, KeysOf<T>>
    : `${Idx}`;

/** What `Idx` surely holds. A type parameter may be `never`, and so adds nothing: `I | 3` → `"3"`. */
export type SetOf<T extends Layout, Idx> = AsStrings<
  T,
  Key & (IsKnown<T, Idx> extends true ? Idx : KnownMembers<T, Idx>)
>;

type WithNumbers<W extends string, Lone = Singles<W>> = [Lone] extends [never]
  ? W
  : [Lone] extends [`${infer Index extends number}`]
    ? Without<W, Lone> | Index
    : W;

/**
 * A lone index shows as a number: `"3" | "5..9"` → `3 | "5..9"`. In a tuple `"0..2"` is a path
 * through a field named `""`, and is dropped, since `SetOf` would read it as a range.
 */
export type IdxOf<T extends Layout, W extends string> =
  IsNumbered<T> extends true ? WithNumbers<IsTuple<T> extends true ? Without<W, Spans<W>> : W> : W;
