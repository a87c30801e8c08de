// The `this` types of the reading methods: `S` itself once the read is proved, and otherwise a
// sentence that no place is assignable to.
import type { IfGeneric } from "../arithmetic/generic.js";
import type { Layout, Traits } from "../layouts/layout.js";
import type { HoldsBoxed, MixedLayouts, SlotName, UnionField } from "../calculus/messages.js";
import type { Missing, WrittenAt } from "../calculus/missing.js";
import type { EntersUnion, Key, PartAt } from "../calculus/paths.js";
import type { Holds, Init, Of, Partial } from "./place.js";
import type { IsLiteral, OrElse, Text } from "../arithmetic/sets.js";
import type { SetOf } from "./states.js";

/** `S`, with `T` inferred through a branch that is never taken. A real `S & Of<T>` would work out `S`'s claims. */
export type Self<S, T extends Layout> = S & ([T, true] extends [unknown, false] ? Of<T> : unknown);

/** The parameter of an assertion function, whose type has to admit the state that it asserts. */
export type Narrowed<S, T extends Layout, Next> = [Self<S, T> | NoInfer<Next>][0];

/**
 * `Accepted`, with `S` and `T` inferred through a branch that is never taken. Inference into a union
 * would split a union of states and keep one, so `Accepted` is hidden behind an indexed access.
 */
export type ThisOf<S, T extends Layout, Accepted> = [
  ([S, true] extends [unknown, false] ? S & Of<T> : unknown) &
    ([S] extends [unknown] ? { type: Accepted } : { type: Accepted })["type"],
][0];

/** For places of several layouts, one `T` is inferred, and `S` falls back to its bound, which holds no state. */
type Sentence<S, Slots> = [Slots] extends [never]
  ? never
  : [S] extends [Holds<Key>]
    ? `unwritten: ${SlotName<Slots>}`
    : MixedLayouts;

type Lacking<S, T extends Layout> = S extends Holds<infer Idx> ? Missing<T, SetOf<T, Idx>> : "";

/** Where `S` is a type parameter, its constraint has to be `Init`. The `[…][0]` keeps this alias out of errors. */
export type Proved<S, T extends Layout> = [
  ([Lacking<S, T>] extends [never] ? S : Sentence<S, Lacking<S, T>>) | IfGeneric<Lacking<S, T>, Init<T>>,
][0];

type LackingInPart<
  T extends Layout,
  W,
  Path extends string,
  Below extends string = Missing<PartAt<T, Path>, WrittenAt<T, W, Path>>,
> = [Below] extends [never]
  ? never
  : IsLiteral<Path> extends true
    ? `.${Path}${Below}`
    : OrElse<Missing<T, W>, `.${Path}${Below}`>;

type LackingAt<S, T extends Layout, K extends Key> =
  S extends Holds<infer Idx> ? (K extends unknown ? LackingInPart<T, SetOf<T, Idx>, Text<K>> : never) : "";

type Objection<S, T extends Layout, K extends Key> =
  true extends EntersUnion<T, Text<K>> ? UnionField : Sentence<S, LackingAt<S, T, K>>;

/** What generic code has to hold for a read, unless not even `Init` would prove it. */
type Sufficient<T extends Layout, K extends Key> =
  "opaque" extends Traits<T> ? ([Objection<Init<T>, T, K>] extends [never] ? Partial<T, K> : never) : Partial<T, K>;

export type ProvedAt<S, T extends Layout, K extends Key> = ThisOf<
  S,
  T,
  ([Objection<S, T, K>] extends [never] ? S : Objection<S, T, K>) | IfGeneric<Objection<S, T, K>, Sufficient<T, K>>
>;

/** A place inside a union could be un-written by a write to another field. */
export type OutsideUnions<S, T extends Layout, K extends Key> = ThisOf<
  S,
  T,
  (true extends EntersUnion<T, Text<K>> ? UnionField : S) | IfGeneric<K, "opaque" extends Traits<T> ? never : S>
>;

/** `Then`, unless the layout is known to hold a boxed value. Generic code is left to the run-time check. */
export type Unboxed<T extends Layout, Then> = [
  (string extends Traits<T> ? Then : "boxed" extends Traits<T> ? HoldsBoxed : Then) | IfGeneric<Traits<T>, Then>,
][0];
