// From one place type to the next. `S` is the type of `this`; a union of states is handled state by
// state, so that the arms of a conditional keep what each wrote.
import type { InnerOf, IsBound, IsNumbered, KeysOf, KindOf, RequiredOf } from "../layouts/anatomy.js";
import type { Box } from "../arithmetic/generic.js";
import type { Layout, Traits } from "../layouts/layout.js";
import type { SureFields } from "../calculus/fields.js";
import type { WrittenAt } from "../calculus/missing.js";
import type { Key, PartAt } from "../calculus/paths.js";
import type { Holds, Init, Partial, Uninit } from "./place.js";
import type { Containing, Singles, Spans } from "../arithmetic/ranges.js";
import type { IsLiteral, IsOneLiteral, IsUnion, Text, Without } from "../arithmetic/sets.js";
import type { Fill, FinishFields, Lower, Raise, ZeroedIn } from "../calculus/written.js";

type TupleItems<Ranges, K> = K extends string ? ([Containing<Ranges, K>] extends [never] ? never : K) : never;

type IsTuple<T extends Layout> = KindOf<T> extends "struct" ? IsNumbered<T> : false;

/** `Idx` as a set of strings. A tuple's items are named one by one, so a range over them is spelled out. */
export type SetOf<T extends Layout, Idx extends Key> = string extends Idx
  ? string
  : IsTuple<T> extends true
    ? Without<`${Idx}`, Spans<`${Idx}`>> | TupleItems<Spans<`${Idx}`>, KeysOf<T>>
    : `${Idx}`;

/** A lone index shows as a number, as it was written. */
type IdxOf<W extends string> = [Singles<W>] extends [never]
  ? W
  : [Singles<W>] extends [`${infer Index extends number}`]
    ? Without<W, Singles<W>> | Index
    : W;

export type State<T extends Layout, W> = string extends W
  ? Init<T>
  : [W] extends [never]
    ? "write" extends Traits<T>
      ? Uninit<T>
      : Init<T>
    : Partial<T, IsNumbered<T> extends true ? IdxOf<W & string> : W & string>;

type AfterAnyWrite<S, T extends Layout, Path extends string> =
  S extends Holds<infer Idx> ? State<T, Raise<T, SetOf<T, Idx>, Path, string>> : Uninit<T>;

type OwnFields<T extends Layout> =
  KindOf<T> extends "struct" ? (IsLiteral<KeysOf<T>> extends true ? KeysOf<T> : never) : never;

/**
 * A write to a struct's own field has a short path. It is the common case, and both of its results
 * are `Partial<T, Idx | K>`, which lets a helper be generic in `Idx`.
 */
type AfterFieldWrite<S, T extends Layout, K extends Key> =
  S extends Holds<infer Idx>
    ? [Idx & `${K}.${string}`] extends [never]
      ? Box<RequiredOf<T>> extends Box<Idx | K | `${Idx | K}`>
        ? Init<T>
        : Partial<T, Idx | K>
      : AfterAnyWrite<S, T, `${K}`> extends infer Next extends Partial<T, Idx | K>
        ? Next
        : Partial<T, Idx | K>
    : Uninit<T>;

export type AfterWrite<S, T extends Layout, K extends Key> =
  IsUnion<K> extends false
    ? `${K}` extends OwnFields<T>
      ? AfterFieldWrite<S, T, K>
      : IsLiteral<Text<K>> extends true
        ? AfterAnyWrite<S, T, `${K}`>
        : S
    : S;

export type AfterAssign<S, T extends Layout, F> =
  S extends Holds<infer Idx>
    ? F extends unknown
      ? State<T, FinishFields<T, SetOf<T, Idx>, SureFields<T, F> & string>>
      : never
    : Uninit<T>;

type AreLiterals<
  Low extends number,
  High extends number,
  Path extends string = "",
> = IsOneLiteral<`${Path}.${Text<Low>}.${Text<High>}`>;

export type AfterFill<S, T extends Layout, Low extends number, High extends number> =
  AreLiterals<Low, High> extends true
    ? S extends Holds<infer Idx>
      ? State<T, Fill<T, SetOf<T, Idx>, `${Low}`, `${High}`>>
      : Uninit<T>
    : S;

export type AfterFillAt<S, T extends Layout, K extends Key, Low extends number, High extends number> =
  AreLiterals<Low, High, Text<K>> extends true
    ? S extends Holds<infer Idx>
      ? State<
          T,
          Raise<T, SetOf<T, Idx>, `${K}`, Fill<PartAt<T, K>, WrittenAt<T, SetOf<T, Idx>, `${K}`>, `${Low}`, `${High}`>>
        >
      : Uninit<T>
    : S;

/** Only `Init` is assignable to a state with a pattern in it, and no path can be removed from a pattern. */
type Spellable<W extends string> = false extends (W extends unknown ? IsLiteral<W> : never) ? string : W;

/** A union of keys gives a union of states, one of which is the true one. */
export type AfterTake<S, T extends Layout, K extends Key> =
  S extends Holds<infer Idx>
    ? K extends unknown
      ? "write" extends Traits<PartAt<T, K>>
        ? State<T, Lower<T, Spellable<SetOf<T, Idx>>, Text<K>>>
        : S
      : never
    : Uninit<T>;

/** The place inside a `maybeUninit` is not known to be written, whatever is known of the slot. */
type PlaceOf<T extends Layout, W, Whole extends Layout = T> = T extends unknown
  ? // Distributive, so that generic code, which sees `T` as `Layout`, gets a plain `Uninit`.
    IsBound<T> extends true
    ? Uninit<Whole>
    : KindOf<T> extends "maybe"
      ? State<InnerOf<T>, never>
      : State<T, W>
  : never;

export type PlaceAt<S, T extends Layout, K extends Key> =
  S extends Holds<infer Idx>
    ? K extends unknown
      ? PlaceOf<PartAt<T, K>, WrittenAt<T, SetOf<T, Idx>, Text<K>>>
      : never
    : Uninit<PartAt<T, K>>;

export type Zeroed<T extends Layout> = State<T, ZeroedIn<T>>;
