// How a call demands a proof. It takes two parameters. The place's own is `S` unless the call can never
// be proved, and in generic code it is a state that suffices for every instantiation. A rest parameter
// is `[]` unless slots are unwritten, and then names them:
//
//   function send<S extends Of<Layout>>(place: Provable<S>, ...proof: Proof<S>): void;
import type { IfGeneric, Staged, Unless } from "../arithmetic/generic.js";
import type { IsNever, OrElse, Text } from "../arithmetic/sets.js";
import type { BitAt } from "../calculus/bit-fields.js";
import type { Hazard } from "../calculus/hazards.js";
import type { Lacking, LackingAt, MissingAt, Nowhere } from "../calculus/lacking.js";
import type { HoldsBoxed, MixedLayouts, Needs, NotAPlace, Unwritten } from "../calculus/messages.js";
import type { LeadsNowhere } from "../calculus/parts.js";
import type { Key, OwnKeys, Suggested } from "../calculus/paths.js";
import type { LayoutOf, Of, state } from "../calculus/phantoms.js";
import type { Layout, Traits } from "../layouts/layout.js";
import type { Init, Partial } from "./place.js";

/** `S`, with `T` inferred through a branch that is never taken. A real `S & Of<T>` would work out `S`'s claims. */
export type Self<S, T extends Layout> = S & ([T, true] extends [unknown, false] ? Of<T> : unknown);

/**
 * `Accepted`, with `S` and `T` inferred through a branch that is never taken. Inference into a union
 * would split a union of states and keep one, so `Accepted` is hidden behind an indexed access.
 */
export type ThisOf<S, T extends Layout, Accepted> = [
  ([S, true] extends [unknown, false] ? S & Of<T> : unknown) &
    ([S] extends [unknown] ? { type: Accepted } : { type: Accepted })["type"],
][0];

/** For places of several layouts, one `T` is inferred, and `S` falls back to its bound, which holds no state. */
type WithState<S, Else = MixedLayouts> = [S] extends [{ readonly [state]: unknown }] ? S : Else;

/** What a read of the whole accepts, for use in `ThisOf`. */
export type Whole<S, Else = MixedLayouts> = Staged<Lacking<S>, WithState<S, Else>, Init<Layout>>;

/** The place of a call that needs every slot. It goes with `Proof`. */
export type Provable<S, T extends Layout = never> = ThisOf<S, T, Whole<S>>;

type Demand<Slots> = Staged<Slots, [Slots] extends [never] ? [] : Needs<Unwritten<Slots>>, []>;

/** The rest parameter of a call that needs every slot. It goes with `Provable`. */
export type Proof<S> = Demand<Lacking<S>>;

/**
 * `Proof` for an overload that has a longer sibling. Given the sibling's arguments it asks for more, and the
 * compiler passes over it by their count; else each error would read "No overload matches this call".
 */
export type ShortProof<S, Extra extends unknown[]> = [Extra] extends [unknown]
  ? [Extra] extends [[]]
    ? Proof<S>
    : [never, never, never]
  : Extra;

/** `true` or `false` for each layout and key, so that a type parameter is judged by its bound. */
type IsUnreadable<T extends Layout, K extends Key> = T extends unknown
  ? K extends unknown
    ? IsNever<Hazard<T, K> | MissingAt<T, string, K>> extends true
      ? false
      : true
    : never
  : never;

type IsHazardous<T extends Layout, K extends Key> = T extends unknown
  ? K extends unknown
    ? IsNever<Hazard<T, K>> extends true
      ? false
      : true
    : never
  : never;

/** The place of a call that needs one part. It goes with `ProofAt`. A stated `K` of `never` would prove any path. */
export type ProvableAt<S, T extends Layout, K extends Key> = ThisOf<
  S,
  T,
  Staged<
    Hazard<T, K> | LackingAt<S, T, K>,
    [K] extends [never] ? never : OrElse<Hazard<T, K>, WithState<S>>,
    Unless<IsUnreadable<T, K>, Partial<T, K>>
  >
>;

/** The rest parameter of a call that needs one part. It goes with `ProvableAt`. */
export type ProofAt<S, T extends Layout, K extends Key> = Demand<LackingAt<S, T, K>>;

/** The rest parameter of a call that needs no write, but a path that names something. */
export type PathProof<T extends Layout, K extends Key> = Demand<Nowhere<T, K>>;

/** A place inside a union could be un-written by a write to another field. */
export type OutsideUnions<S, T extends Layout, K extends Key> = ThisOf<
  S,
  T,
  Staged<Hazard<T, K>, OrElse<Hazard<T, K>, S>, Unless<IsHazardous<T, K>, S>>
>;

type UnitObjection<S, T extends Layout, K extends Key> = OrElse<Hazard<T, K>, Unwritten<LackingAt<S, T, K>>>;

type CheckedWrite<S, T extends Layout, K extends Key, All = K> = K extends unknown
  ? LeadsNowhere<T, K> extends true
    ? IsNever<BitAt<T, Text<K>>> extends true
      ? Suggested<T, K, All>
      : OrElse<UnitObjection<S, T, K>, K>
    : K
  : never;

type LacksUnit<S, T extends Layout, K extends Key, Bit> = Bit extends object
  ? S extends unknown
    ? IsNever<UnitObjection<S, T, K>> extends true
      ? false
      : true
    : never
  : false;

type IsBlindWrite<S, T extends Layout, K extends Key> =
  K extends OwnKeys<T> ? false : T extends unknown ? LacksUnit<S, T, K, BitAt<T, Text<K>> | false> : never;

/** `Staged`, written out so that a write whose path is known does not pay for the generic case. */
type StagedWrite<S, T extends Layout, K extends Key, Checked> = ([Checked] extends [infer Now]
  ? { type: unknown extends Now ? Unless<IsBlindWrite<S, T, K>, K> : Checked }
  : never)["type"];

/**
 * The path of a write. One bit-field keeps the other bits, so its unit has to be written already.
 * The `0` keeps the test from narrowing `K`, which a generic path would then not fit.
 */
export type WritePath<S, T extends Layout, K extends Key> = [K, 0] extends [OwnKeys<T>, 0]
  ? K
  : StagedWrite<S, T, K, CheckedWrite<S, T, K>>;

/** `Then`, unless the layout is known to hold a boxed value. Generic code is left to the run-time check. */
export type Unboxed<T extends Layout, Then> = [
  (string extends Traits<T> ? Then : "boxed" extends Traits<T> ? HoldsBoxed : Then) | IfGeneric<Traits<T>, Then>,
][0];

/** `Provable`, for a call that gives the bytes away. `S` has no state if the argument is no place. */
export type Exposable<S extends Of<Layout>> = ThisOf<S, never, Unboxed<LayoutOf<S>, Whole<S, NotAPlace>>>;
