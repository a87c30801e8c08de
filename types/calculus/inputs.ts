// The types of arguments that carry values and bounds.
import type { ElementOf, LengthOf, LimitOf } from "../layouts/anatomy.js";
import type { IsIndex, IsLess } from "../arithmetic/decimal.js";
import type { Capture, IfGeneric, Staged, Surely } from "../arithmetic/generic.js";
import type { Fields, Input, Layout, NotALayout, shape, Value } from "../layouts/layout.js";
import type { IsPointer } from "../layouts/void-pointer.js";
import type { BadBound, NotAnArray } from "./messages.js";
import type { Sized } from "../layouts/flexible.js";
import type { Mistakes } from "./mistakes.js";
import type { AsLayout, Kinds } from "./parts.js";
import type { Key, UnfinishedPath } from "./paths.js";
import type { IsLiteral, IsOneLiteral, IsUnion, OrElse, Text } from "../arithmetic/sets.js";

/** Over a shape: that of `array(pointer(u8), 2)` → `true`. */
type HoldsPointer<S> =
  true extends IsPointer<S>
    ? true
    : S extends { readonly parts: infer Parts extends Fields } | { readonly cases: infer Parts extends Fields }
      ? HoldsPointer<Parts[keyof Parts][typeof shape]>
      : S extends { readonly element: infer Part extends Layout } | { readonly inner: infer Part extends Layout }
        ? HoldsPointer<Part[typeof shape]>
        : false;

/** `A | B` → `Input<A> & Input<B>`. */
type InputOfEach<T extends Layout> = (T extends unknown ? (value: Input<T>) => void : never) extends (
  value: infer All,
) => void
  ? All
  : never;

/** The value for a pointer is a proof about its target, so a union of layouts takes only what suits each. */
export type Accepted<T extends Layout> =
  IsUnion<T> extends false ? Input<T> : true extends HoldsPointer<T[typeof shape]> ? InputOfEach<T> : Input<T>;

type Judged<T extends Layout, Errors> = Staged<Errors | IsUnion<T>, OrElse<Errors, Accepted<T>>, Input<T>>;

/** `Input<T>`, unless the value `V` shows a mistake. The `[…][0]` keeps this alias out of messages. */
export type ValueArgument<T extends Layout, V> = [Judged<T, Mistakes<T, V, Input<T>>> | Capture<V>][0];

export type IfArray<T extends Layout, Then> = T[typeof shape]["kind"] extends "array" ? Then : NotAnArray;

export type Producer<T extends Layout> = IfArray<T, (index: number) => Input<ElementOf<T>>>;

export type Updater<T extends Layout> = IfArray<T, (value: Value<ElementOf<T>>, index: number) => Input<ElementOf<T>>>;

/** While a user types `fill("`, the call has one argument, and so is the one for a whole array. */
export type OrUnfinishedPath<T extends Layout, V, Callback> = [Callback | UnfinishedPath<T, V> | Capture<V>][0];

/**
 * While its callback is unfinished, `updateEach(f)` is taken for the overload with a path, and nothing is inferred
 * for `K`. This gives that callback its completions.
 */
export type UnfinishedUpdater<T extends Layout, K extends Key> = [Key, Kinds<T>] extends [K, "array"]
  ? Updater<T>
  : never;

export type Integral = number | bigint;

type Exceeds<Bound extends string, Max extends string> = Bound extends unknown
  ? IsLiteral<Bound> extends true
    ? IsIndex<Bound> extends true
      ? IsLess<Max, Bound>
      : true
    : false
  : never;

type Precedes<End extends string, Start extends string> = [IsOneLiteral<End>, IsOneLiteral<Start>] extends [true, true]
  ? IsLess<End, Start>
  : false;

type IsBad<T extends Layout, Bound extends Integral, Start extends Integral> =
  Exceeds<Text<Bound>, LimitOf<T>> | Precedes<Text<Bound>, Text<Start>>;

/** A bound of `fill`, unless it is a literal outside the array or below `Start`: `Rgb`, `2` → `2`; `Rgb`, `4` → a complaint. */
export type BoundArgument<T extends Layout, Bound extends Integral, Start extends Integral = 0> = [
  (true extends IsBad<T, Bound, Start> ? BadBound<LengthOf<T>> : Bound) | IfGeneric<IsBad<T, Bound, Start>, Bound>,
][0];

/** To intersect with the argument that a place is made from. With `T extends Layout`, bare fields would get no advice. */
export type LayoutOnly<T> = Staged<T, Surely<T, T, Layout> extends true ? Sized<AsLayout<T>> : NotALayout, Layout>;
