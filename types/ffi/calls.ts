// From a signature to the type of its JavaScript function.
import type { Disposer } from "../api/disposer.js";
import type { Init } from "../api/place.js";
import type { Ptr } from "../api/raw.js";
import type { TypedArrayFor } from "../api/views.js";
import type { IfGeneric } from "../arithmetic/generic.js";
import type { Accepted } from "../calculus/inputs.js";
import type { ArrayOf } from "../layouts/array.js";
import type { Input, Layout, shape, Traits, Value } from "../layouts/layout.js";
import type { Pointer } from "../layouts/pointer.js";
import type { Scalar } from "../layouts/scalars.js";
import type { InOut, Out, Passed, passing, Ref, Signature } from "./signature.js";

/** Over a shape: `number` for a 64-bit integer or a wrapper of one, so that one program serves both pointer widths. */
type SafeNumber<S> = S extends { readonly name: "u64" | "i64" }
  ? number
  : S extends
        | { readonly name: "nonZero"; readonly of: infer Int extends Layout }
        | { readonly name: "refine"; readonly inner: infer Int extends Layout }
    ? SafeNumber<Int[typeof shape]>
    : never;

type Given<T extends Layout> = [Accepted<T> | SafeNumber<T[typeof shape]>][0];

/** Over the shape of a pointee: that of `f32` gives `Float32Array`, and that of `cstring()` gives `Uint8Array` and its wider kin. */
type ArrayFor<S> = S extends { readonly name: "cstring" }
  ? Uint8Array | Uint16Array | Uint32Array
  : S extends { readonly kind: "maybe"; readonly core: infer Core extends Layout }
    ? ArrayFor<Core[typeof shape]>
    : TypedArrayFor<S>;

/** Over a shape: the typed arrays that a pointer may be lent, and nothing for any other layout. */
type Lent<S> = S extends { readonly name: "voidPointer" }
  ? ArrayBufferView
  : S extends { readonly name: "pointer"; readonly value: Ptr<infer Target> }
    ? ArrayFor<Target[typeof shape]>
    : S extends { readonly name: "option"; readonly inner: infer Inner extends Layout }
      ? Lent<Inner[typeof shape]>
      : never;

type ByValue<T extends Layout> = T[typeof shape]["kind"] extends "struct" | "union" ? Init<T> : never;

// Each `[…][0]` keeps an alias's name out of hovers, which then show what may be passed.
type LayoutArgument<T extends Layout> = [Given<T> | ByValue<T> | Lent<T[typeof shape]>][0];

/**
 * `Input<T>` or `Value<T>`. For a type parameter, those accept what their bound does, which is anything, an unwritten place
 * too. With a key that waits for `T`, only a value of that very type fits: the bound of the key adds one that no place has.
 */
type OneValue<T extends Layout, Key extends "input" | "value"> = T[typeof shape][[T] extends [unknown]
  ? Key
  : Key | "kind"];

type Several<T extends Layout> = [
  ("unsized" extends Traits<T> ? never : Input<ArrayOf<T, number>>) | IfGeneric<Traits<T>, readonly Input<T>[]>,
][0];

/** A value, a place or a `Ptr`, or several values. Text and a struct with a tail come one at a time. */
type RefArgument<T extends Layout> =
  Input<T> | Input<Pointer<T>> | SafeNumber<T[typeof shape]> | ArrayFor<T[typeof shape]> | Several<T>;

/** What the caller passes for a parameter. The `[…]` keep a union of parameters from taking what suits only one. */
type Argument<P> = [P] extends [
  Passed<"ref"> & { readonly [passing]: { target: infer T extends Layout; nullable: infer Nullable } },
]
  ? [RefArgument<T> | (false extends Nullable ? never : null)][0]
  : [P] extends [InOut<infer T>]
    ? Given<T>
    : [P] extends [Signature]
      ? CallbackFunction<P> | Callback<P> | number | bigint | null
      : [P] extends [Layout]
        ? LayoutArgument<P>
        : never;

/** A counted `ref` gives an array, except for text and a struct with a tail, whose own length the count is. */
type Copy<T extends Layout, Counted> = Counted extends true
  ? "unsized" extends Traits<T>
    ? Value<T>
    : Value<T>[]
  : Value<T>;

/** What a result gives, and what a callback receives. */
export type Received<R> =
  R extends Ref<infer T, infer Nullable, infer Counted>
    ? Copy<T, Counted> | (true extends Nullable ? null : never)
    : R extends Scalar<"unit">
      ? void
      : R extends Layout
        ? Value<R>
        : R extends Signature
          ? number | bigint
          : never;

/**
 * The parameters without the outputs. `Head` is cut off as a tuple, which keeps its label:
 * `[path: Ref<…>, db: Out<…>]` gives `[path: Ref<…>]`.
 */
type Inputs<P, Kept extends unknown[] = []> = P extends readonly [infer First, ...infer Rest]
  ? P extends readonly [...infer Head, ...{ [K in keyof Rest]: unknown }]
    ? Inputs<Rest, [First] extends [Passed<"out">] ? Kept : [...Kept, ...Head]>
    : never
  : P extends readonly []
    ? Kept
    : never;

type Arguments<P> = { [K in keyof P]: Argument<P[K]> };

/** The values of the outputs, with their labels: `[n: I32, db: Out<Db>]` gives `[db: Value<Db>]`. */
type Outputs<P, Kept extends unknown[] = []> = P extends readonly [infer First, ...infer Rest]
  ? P extends readonly [...infer Head, ...{ [K in keyof Rest]: unknown }]
    ? Outputs<Rest, First extends Out<infer T> | InOut<infer T> ? [...Kept, ...{ [K in keyof Head]: Value<T> }] : Kept>
    : never
  : Kept;

/** A union of two tuples, so that a test of one output tells the compiler of all the others. */
type OrFailed<Values, HasOk> = Values | (true extends HasOk ? { [K in keyof Values]: undefined } : never);

type Prefixed<R, Values> = Values extends unknown[]
  ? R extends Scalar<"unit">
    ? Values
    : [result: Received<R>, ...Values]
  : never;

type Returned<R, Values, HasOk> = Values extends [] ? Received<R> : Prefixed<R, OrFailed<Values, HasOk>>;

type Parts<P, R, HasOk> = { readonly [passing]: { parameters: P; returns: R; hasOk: HasOk } };

/** The function that `bind` makes of a signature. */
export type BoundFunction<F extends Signature> =
  F extends Parts<infer P, infer R, infer HasOk>
    ? Arguments<Inputs<P>> extends infer Args extends unknown[]
      ? (...args: Args) => Returned<R, Outputs<P>, HasOk>
      : never
    : never;

/** Nothing may be lent for a result, since C uses it after the callback has returned. */
type Answer<R> = [R] extends [Scalar<"unit">]
  ? void
  : [R] extends [Layout]
    ? Given<R> | ByValue<R>
    : [R] extends [Signature]
      ? Callback<R> | number | bigint | null
      : never;

/** The JavaScript function that C may call as one of a signature. */
export type CallbackFunction<F extends Signature> =
  F extends Parts<infer P extends readonly unknown[], infer R, unknown>
    ? (...args: { [K in keyof P]: Received<P[K]> }) => Answer<R>
    : never;

declare const calls: unique symbol;

/** A C function pointer that lasts until it is dropped. */
export interface Callback<
  in out F extends Signature,
  out Address extends number | bigint = number | bigint,
> extends Disposer {
  readonly [calls]: F;
  /** The function pointer, for a struct's field. It is `use-after-free` once the callback is dropped. */
  readonly address: Address;
  /**
   * Ends the callback. `using` calls it, and a second call does nothing. C must not call the pointer afterwards.
   *
   * @example
   * ```ts
   * import koffi from "koffi";
   * import { unit } from "maybe-uninit";
   * import { func, nativeLibrary } from "maybe-uninit/ffi";
   *
   * const tick = nativeLibrary(koffi, null).callback(func([], unit), () => {});
   * tick.drop();
   * tick.address; // throws use-after-free
   * ```
   */
  drop(): void;
}
