// From one place type to the next. `S` is the type of `this`; a union of states is handled state by
// state, so that the arms of a conditional keep what each wrote. Each `[…][0]` leaves a conditional
// without a name, or the compiler would measure its variance, all the way through the calculus.
//
// An example, with `Line = struct({ a: Point, b: Point })` and `Point = struct({ x: u8, y: u8 })`:
//
//   declare const line: Partial<Line, "a.x">;
//   line.write("a.y", 1);      // AfterWrite<Partial<Line, "a.x">, Line, "a.y">
//
// 1. `Writing` takes `Idx = "a.x"` out of `S`. The key is one literal, and no field of `Line` itself.
// 2. `AfterPathWrite` sees that "a.y" is a field of the inner struct `a`, and tries the short way.
// 3. `AfterFieldWrite` would just add the path. But "a.x" | "a.y" covers all that `a` needs, so the write completes `a`.
// 4. `AfterAnyWrite` therefore runs the calculus. `SetOf` makes the set `W = "a.x"`, and `Raise` gives `"a"`.
// 5. `Raised` names the result, `Partial<Line, "a">`. Had `b` been written too, `Raise` would have given
//    `string`, which stands for everything, and the result would be `Init<Line>`.
import type { Box, Covers, IsKnown, Named, Sealed, Staged, Surely } from "../arithmetic/generic.js";
import type { IsLiteral, IsNever, IsOneLiteral, IsUnion, Text } from "../arithmetic/sets.js";
import type { RequiredNames } from "../calculus/fields.js";
import type { Integral } from "../calculus/inputs.js";
import type { WrittenAt } from "../calculus/missing.js";
import type { Needed, NeedsNothing } from "../calculus/needs.js";
import type { AsKnown, Part, Walk } from "../calculus/parts.js";
import type { Key, OwnKeys } from "../calculus/paths.js";
import type { Holds } from "../calculus/phantoms.js";
import type { IdxOf, SetOf } from "../calculus/spelling.js";
import type { Fill, Finish, FinishFields, Lower, Raise, ZeroedIn } from "../calculus/written.js";
import type { InnerOf, IsBound, KindOf } from "../layouts/anatomy.js";
import type { Layout, NeedsNoWrite, Traits } from "../layouts/layout.js";
import type { Init, Partial, Uninit } from "./place.js";

/**
 * `string` → `Init<T>`; `never` → `Uninit<T>`; `"x"` → `Partial<T, "x">`. Each test gives a boolean first:
 * in a constraint the compiler takes both branches of a test such as `string extends "x"`.
 */
type State<T extends Layout, W> =
  IsAll<W> extends true
    ? Init<T>
    : IsNever<W> extends true
      ? NeedsNothing<T> extends true
        ? Init<T>
        : Uninit<T>
      : Partial<T, IdxOf<T, W & string>>;

type IsAll<W> = string extends W ? true : false;

/** The state after a write. It only adds, so a type parameter that `SetOf` left out of `W` still holds. */
type Raised<T extends Layout, Idx extends Key, W> =
  IsAll<W> extends true
    ? Init<T>
    : IsKnown<T, Idx> extends true
      ? IsNever<W> extends true
        ? KindOf<T> extends "maybe"
          ? Uninit<T>
          : State<T, never>
        : Partial<T, IdxOf<T, W & string>>
      : Partial<T, Idx | IdxOf<T, W & string>>;

/**
 * `Next`, or while the layout or a key is a type parameter, at least `S`. `Next` comes from `NonNullable<S>`,
 * whose constraint the compiler remembers; on a long chain of writes to a generic `S` it would else give up.
 */
type Grown<Arguments, S, Keys, Next> = Named<Sealed<Arguments, Staged<Keys, Next, S>>>;

type AfterAnyWrite<T extends Layout, Idx extends Key, Path extends string> = Raised<
  T,
  Idx,
  Raise<T, SetOf<T, Idx>, Path, string>
>;

type OwnFields<T extends Layout> =
  KindOf<T> extends "struct" ? (IsLiteral<OwnKeys<T>> extends true ? OwnKeys<T> : never) : never;

/** The paths to the fields of an inner struct, and those of them that need a write: `Line`, `"a"` → `"a.x" | "a.y"`. */
type InnerFields<T extends Layout, Head> =
  Head extends OwnFields<T> ? `${Head}.${OwnFields<AsKnown<T, Part<T, Head>>>}` : never;
type InnerNeeded<T extends Layout, Head extends string> = `${Head}.${Needed<Part<T, Head>>}`;

/** Most writes are to a field, and just add its path: they neither complete its struct nor meet a member that overlaps. */
type AfterFieldWrite<T extends Layout, Idx extends Key, K extends Key, Parent, Siblings> =
  Surely<T, `${Idx}` & (Parent | `${K}.${string}`), never> extends true
    ? Covers<`${Idx | K}`, Siblings> extends true
      ? AfterAnyWrite<T, Idx, `${K}`>
      : Partial<T, Idx | K>
    : AfterAnyWrite<T, Idx, `${K}`>;

type AfterPathWrite<T extends Layout, Idx extends Key, Path extends string> = Path extends `${infer Head}.${string}`
  ? Path extends InnerFields<T, Head>
    ? AfterFieldWrite<T, Idx, Path, Head, InnerNeeded<T, Head>>
    : AfterAnyWrite<T, Idx, Path>
  : AfterAnyWrite<T, Idx, Path>;

type Writing<S, T extends Layout, K extends Key> = [
  S extends Holds<infer Idx>
    ? IsUnion<K> extends false
      ? `${K}` extends OwnFields<T>
        ? AfterFieldWrite<T, Idx, K, never, Needed<T>>
        : IsLiteral<Text<K>> extends true
          ? K extends string
            ? AfterPathWrite<T, Idx, K>
            : Raised<T, Idx, Finish<T, SetOf<T, Idx>, `${K}`>>
          : S
      : S
    : Uninit<T>,
][0];

/** The place `S` of layout `T` once the path `K` is written: `Uninit<Point>`, `"x"` → `Partial<Point, "x">`. */
export type AfterWrite<S, T extends Layout, K extends Key> =
  // `Staged`, written out so that a known write does not pay for `Grown`. The `[never]` seals it at less cost.
  (Writing<S, T, K> extends infer Next | (S | T | K)[never]
    ? { type: unknown extends Next ? Grown<[S, T, K], S, T | K, Writing<NonNullable<S>, T, K>> : Next }
    : never)["type"];

type Assigning<S, T extends Layout, F> = [
  S extends Holds<infer Idx>
    ? F extends unknown
      ? Raised<T, Idx, FinishFields<T, SetOf<T, Idx>, `${RequiredNames<F>}`>>
      : never
    : Uninit<T>,
][0];

/** The place `S` of layout `T` after `assign`: `Uninit<Point>`, `{ x: 1; y?: 2 }` → `Partial<Point, "x">`. */
export type AfterAssign<S, T extends Layout, F> = Grown<[S, T, F], S, T, Assigning<NonNullable<S>, T, F>>;

type Filled<T extends Layout, W, Low extends string, High extends string, K extends Key> = [K] extends [never]
  ? Fill<T, W, Low, High>
  : Raise<T, W, `${K}`, Fill<Walk<T, K>, WrittenAt<T, W, `${K}`>, Low, High>>;

type Filling<S, T extends Layout, Low extends Integral, High extends Integral, K extends Key> = [
  S extends Holds<infer Idx>
    ? IsOneLiteral<`${[K] extends [never] ? "" : Text<K>}.${Text<Low>}.${Text<High>}`> extends true
      ? Raised<T, Idx, Filled<T, SetOf<T, Idx>, `${Low}`, `${High}`, K>>
      : S
    : Uninit<T>,
][0];

/** The place `S` of layout `T` after `fill`, of itself or at `K`: `Uninit<Bytes>`, `0`, `5` → `Partial<Bytes, "0..5">`. */
export type AfterFill<S, T extends Layout, Low extends Integral, High extends Integral, K extends Key = never> = Grown<
  [S, T, Low, High, K],
  S,
  T | K | Low | High,
  Filling<NonNullable<S>, T, Low, High, K>
>;

/** Only `Init` is assignable to a state with a pattern in it, and no path can be removed from a pattern. */
type Spellable<W extends string> = false extends (W extends unknown ? IsLiteral<W> : never) ? string : W;

// These two wait for a generic `Idx`, so that a helper's caller gets the exact state. Until then their
// constraint is the state that follows from the members that are known.
type Taking<S, T extends Layout, K extends Key> = [
  S extends Holds<infer Idx>
    ? [Idx] extends [unknown]
      ? K extends unknown
        ? "write" extends Traits<Walk<T, K>>
          ? State<T, Lower<T, Spellable<SetOf<T, Idx>>, Text<K>>>
          : S
        : never
      : never
    : Uninit<T>,
][0];

type Entering<S, T extends Layout, K extends Key> = [
  S extends Holds<infer Idx>
    ? [Idx] extends [unknown]
      ? K extends unknown
        ? PlaceOf<Walk<T, K>, WrittenAt<T, SetOf<T, Idx>, Text<K>>>
        : never
      : never
    : Uninit<Walk<T, K>>,
][0];

/** The place inside a `maybeUninit` is not known to be written, whatever is known of the slot. */
type PlaceOf<T extends Layout, W, Whole extends Layout = T> = T extends unknown
  ? // Distributive, so that generic code, which sees `T` as `Layout`, gets a plain `Uninit`.
    IsBound<T> extends true
    ? Uninit<Whole>
    : KindOf<T> extends "maybe"
      ? State<InnerOf<T>, never>
      : State<T, W>
  : never;

/** The place `S` of layout `T` after `take`: `Init<Point>`, `"x"` → `Partial<Point, "y">`. A union of keys gives a union. */
export type AfterTake<S, T extends Layout, K extends Key> = Named<Sealed<[S, T, K], Taking<NonNullable<S>, T, K>>>;

/** What `at` gives on the place `S` of layout `T`: `Partial<Line, "a.x">`, `"a"` → `Partial<Point, "x">`. */
export type PlaceAt<S, T extends Layout, K extends Key> = Named<Sealed<[S, T, K], Entering<NonNullable<S>, T, K>>>;

/**
 * What `uninit` gives: `Point` → `Uninit<Point>`; `MaybeUninit<Point>` → `Init<…>`. It never waits for a type parameter
 * that is a layout, so generic code gets a plain state. `T` may be bare fields, which keeps it from answering too early.
 */
export type Fresh<T> = [Box<T>, 0] extends [Box<infer L extends Layout>, infer Now]
  ? Surely<Now, L, NeedsNoWrite> extends true
    ? Init<L>
    : Uninit<L>
  : Uninit<Layout>;

/** Short of `Init`, it waits for a type parameter in the layout, so that a helper's caller gets the exact state. */
type Zeroing<T extends Layout, Has = Traits<T>> =
  string extends ZeroedIn<T> ? Init<T> : [Has] extends [unknown] ? State<T, ZeroedIn<T>> : never;

/** What `zeroed` gives: `Struct<{ n: U8; id: NonZero<U8> }>` → `Partial<…, "n">`. */
export type Zeroed<T extends Layout> = Named<Sealed<[T], Zeroing<T>>>;
