// What a caller may pass for one parameter. These types decide what compiles, and `advice.ts` words the errors.
import type { Init } from "../api/place.js";
import type { IfGeneric, IfKnown, Surely } from "../arithmetic/generic.js";
import type { IsUnion, TakenByAll } from "../arithmetic/sets.js";
import type { Accepted } from "../calculus/inputs.js";
import type { Kinds } from "../calculus/parts.js";
import type { state } from "../calculus/phantoms.js";
import type { IsBound } from "../layouts/anatomy.js";
import type { Input, Layout, shape, Traits } from "../layouts/layout.js";
import type { Pointer } from "../layouts/pointer.js";
import type { Named, Scalar } from "../layouts/scalars.js";
import type { ArrayFor, InArgument, Lent, SafeNumber } from "./fields.js";
import type { Callback } from "./library.js";
import type { ObjectTaken } from "./objects.js";
import type { Received } from "./results.js";
import type { TheLayout, IsLayout, FuncParts, Passed, passing, Signature } from "./signature.js";

/** No place, and no list of places. */
interface NoPlaceObject {
  readonly [state]?: never;
  readonly [Symbol.iterator]?: () => Iterator<NoPlace | null>;
}

/** Any value but a place, or the `undefined` of an output that failed. The record admits the names of an object literal. */
type NoPlace = string | number | bigint | boolean | (NoPlaceObject & (object | Readonly<Record<string, unknown>>));

/**
 * `Input<T>` or `Value<T>`. For a type parameter, those accept what their bound does, which is anything, an unwritten place
 * too. With a key that waits for `T`, only a value of that very type fits: the bound of the key adds one that no place has.
 */
type Exactly<T extends Layout, Key extends "input" | "value"> = T[typeof shape][[T] extends [unknown]
  ? Key
  : Key | "kind"];

type GenericValue<T extends Layout> = Exactly<T, "input"> | Exactly<T, "value"> | (Input<T> & NoPlace);

/** Whether one of several layouts is or holds a `maybeUninit`. The others must not get the unwritten place that it takes. */
type MayBeRoom<T extends Layout> = IsUnion<T> extends false ? false : "opaque" extends Traits<T> ? true : false;

/** With `Lasts`, it is used after the call, so that no field can be lent a typed array or a string. */
type KnownValue<T extends Layout, Lasts = false> =
  IsBound<T> extends true
    ? Input<T> & (NoPlace | null)
    : MayBeRoom<T> extends true
      ? TakenByAll<T extends unknown ? (value: Input<T>) => void : never>
      : Lasts extends true
        ? Accepted<T>
        : InArgument<T>;

/** For a wrapper such as `BigEndian<T>`, which is no type parameter, though its shape waits for one. */
type WrappedValue<T extends Layout> = IfKnown<T, IfGeneric<KnownValue<T, true>, Input<T>>>;

/** What a write takes, without an unwritten place where the layout is not known to be room for one. */
export type OneValue<T extends Layout, Lasts = false> = [
  KnownValue<T, Lasts> | SafeNumber<T[typeof shape]> | IfGeneric<T, GenericValue<T>> | WrappedValue<T>,
][0];

/** Text and a struct with a tail come one at a time. */
type Several<T extends Layout> = [
  | ("unsized" extends Traits<T> ? never : readonly KnownValue<T>[])
  | IfGeneric<Traits<T>, readonly (Input<T> & NoPlace)[]>
  | IfGeneric<T, readonly GenericValue<T>[]>,
][0];

/** `Init<A | B>` would also take a `maybeUninit` among them, which is an `Init` with nothing written. */
type UnlessMaybe<T extends Layout, Places> =
  IsUnion<T> extends false ? Places : "maybe" extends Kinds<T> ? never : Places;

/** An `Init` without its methods, which the editor would offer among the fields of a value. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- an interface keeps its name in a hover
export interface WrittenPlace<T extends Layout> extends Omit<Init<T>, string> {}

/** A value, or the place of a struct or a union. */
type ByValue<T extends Layout, Lasts = false> = [
  | OneValue<T, Lasts>
  | ([Kinds<T> & ("struct" | "union")] extends [never] ? never : UnlessMaybe<T, WrittenPlace<T>>)
  | IfGeneric<Kinds<T>, Init<T>>,
][0];

/** What is usually passed for a `ref`. The editor shows and completes only these. */
type UsualRef<T extends Layout> = [
  | OneValue<T>
  | Several<T>
  | UnlessMaybe<T, WrittenPlace<T>>
  | ("struct" extends Kinds<T> ? never : ArrayFor<T[typeof shape]>),
][0];

/** A place or a `Ptr`, of which C gets the address. */
type Reachable<T extends Layout> = [UnlessMaybe<T, Input<Pointer<T>>> | IfGeneric<T, Input<Pointer<T>>>][0];

type OtherRef<T extends Layout> = [ArrayFor<T[typeof shape]> | Reachable<T>][0];

/** Each `[…][0]` keeps an alias's name out of messages, which then show what may be passed. */
type Declared<P, All> = P extends {
  readonly [passing]: { how: "ref"; target: infer T extends Layout; nullable: infer Nullable };
}
  ? [UsualRef<T> | (All extends true ? OtherRef<T> : never) | (false extends Nullable ? never : null)][0]
  : P extends { readonly [passing]: { how: "inOut"; target: infer T extends Layout } }
    ? OneValue<T>
    : P extends Signature
      ? CallbackFunction<P> | Callback<P> | number | bigint | null
      : P extends Layout
        ? ByValue<P>
        : P extends Passed<"object">
          ? ObjectTaken<P>
          : P extends { readonly [passing]: { how: "inOut"; target: infer X } }
            ? DeclaredByAll<X, All>
            : P extends { readonly [passing]: { what: infer X; hasHolder: infer HasHolder } }
              ? false extends HasHolder
                ? Lasting<X>
                : Held<X, All>
              : never;

/** A union of declarations takes only what suits each. */
type DeclaredByAll<P, All> =
  IsUnion<P> extends false
    ? Declared<P, All>
    : TakenByAll<P extends unknown ? (argument: Declared<P, All>) => void : never>;

/** For `kept(X, { by })`. A pointer takes no typed array, since C would write to a copy. */
type Held<X, All> = [X] extends [Layout]
  ? ByValue<X, X[typeof shape] extends { readonly kind: "struct" } ? false : true>
  : DeclaredByAll<X, All>;

/** For `kept(X)`: only what lasts by itself. */
type Lasting<X> = [X] extends [
  { readonly [passing]: { how: "ref"; target: infer T extends Layout; nullable: infer Nullable } },
]
  ? Reachable<T> | (false extends Nullable ? never : null)
  : Answer<X, X>;

/** A `char *` that is the parameter itself takes no string, since it is declared as one that C may write to. */
export type IsPointerParameter<Guard, P> =
  Surely<Guard, P, Named<"pointer"> | { readonly [shape]: { readonly inner: Named<"pointer"> } }> extends true
    ? true
    : false;

/**
 * What the caller passes for the parameter `P`, or without `All` the usual part of that. A union of parameters takes only
 * what suits each.
 */
export type Passable<Guard, P, All = true> =
  IsLayout<Guard, P> extends true
    ? [ByValue<TheLayout<Guard, P>, IsPointerParameter<Guard, P>> | Lent<TheLayout<Guard, P>[typeof shape]>][0]
    : DeclaredByAll<P, All>;

/** Nothing may be lent for a result, since C uses it after the callback has returned. */
type Answer<Guard, R> =
  Surely<Guard, R, Scalar<"unit">> extends true
    ? void
    : IsLayout<Guard, R> extends true
      ? ByValue<TheLayout<Guard, R>, true>
      : [R] extends [Signature]
        ? Callback<R> | number | bigint | null
        : [R] extends [Passed<"object">]
          ? DeclaredByAll<R, true>
          : never;

/**
 * The JavaScript function that C may call as one of a signature.
 *
 * @example
 * const Compare = func([ref(i32), ref(i32)], i32);
 * const ascending: CallbackFunction<typeof Compare> = (a, b) => a - b;
 */
export type CallbackFunction<F extends Signature> = [F] extends [
  FuncParts<infer P extends readonly unknown[], infer R, unknown>,
]
  ? (...args: { [K in keyof P]: Received<F, P[K]> }) => Answer<F, R>
  : never;
