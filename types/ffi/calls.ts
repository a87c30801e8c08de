// From a signature to the type of its JavaScript function.
import type { Reporting } from "../api/place.js";
import type { Box, IsKnown, Once, Surely } from "../arithmetic/generic.js";
import type { OrElse } from "../arithmetic/sets.js";
import type { Layout } from "../layouts/layout.js";
import type { IsDisguised, ObjectRefusal, Refusal, Scalars, WrongLengths } from "./advice.js";
import type { Passable } from "./arguments.js";
import type { Returned } from "./results.js";
import type { FuncParts, Passed, passing, Signature } from "./signature.js";

/**
 * The parameters without the outputs. `Head` is cut off as a tuple, which keeps its label:
 * `[path: Ref<…>, db: Out<…>]` gives `[path: Ref<…>]`. A list of unknown length can hold only layouts.
 */
type Inputs<P, Kept extends unknown[] = []> = P extends readonly [infer First, ...infer Rest]
  ? P extends readonly [...infer Head, ...{ [K in keyof Rest]: unknown }]
    ? Inputs<Rest, Surely<P, First, Passed<"out">> extends true ? Kept : [...Kept, ...Head]>
    : never
  : P extends readonly Layout[]
    ? [...Kept, ...P]
    : never;

/** A parameter whose mistakes the compiler's own words describe well. */
type Plain = Signature | Scalars;

/** `Given` is `unknown` in `Parameters<…>`. The first test is needed, since `unknown` also passes for a `Value<T>`. */
type IsUnknown<Now, Given> = IsKnown<Now, Given> extends true ? Surely<Now, unknown, Given> : false;

/** The usual arguments, unless `Given` is one of the others. A mistake puts its advice in their place. */
type ParameterFor<Now, P, Given> =
  Surely<Now, P, WithHolderOrObject> extends true ? ForObjectOrKept<Now, P, Given> : ForData<Now, P, Given>;

type WithHolderOrObject =
  Passed<"object" | "kept"> | { readonly [passing]: { how: "inOut"; target: Passed<"object" | "kept"> } };

type ForObjectOrKept<Now, P, Given, Fit = Passable<Now, P>> =
  IsUnknown<Now, Given> extends true
    ? Fit
    : Surely<Now, Given, Fit> extends true
      ? Fit
      : OrElse<ObjectRefusal<Now, P, Given, Fit>, Fit>;

type ForData<Now, P, Given, Usual = Passable<Now, P, false>> =
  IsUnknown<Now, Given> extends true
    ? Passable<Now, P>
    : Surely<Now, Given, Usual> extends true
      ? IsDisguised<Now, P, Given> extends true
        ? Refusal<Now, P, Given, Usual>
        : OrElse<WrongLengths<Now, P, Given>, Usual>
      : Surely<Now, Given, Passable<Now, P> | ArrayBufferView> extends true
        ? Passable<Now, P>
        : OrElse<Refusal<Now, P, Given, Passable<Now, P>>, Usual>;

/**
 * What a bound function takes for the parameter `P`. The other two only serve to word an error: a call infers `Given`
 * as the argument's type, and `Now` as what an argument lacks, if any does.
 */
export type Argument<P, Given, Now> =
  // A call's inference does not look behind the `infer`. It does look into the second branch, which is never taken.
  // A bare `Taken` would count as `unknown` until the call, and swallow the `const` of `Given`.
  [Now, Box<ParameterFor<Now, P, Given>>] extends [unknown, Box<infer Taken> | object]
    ? Once<Now, Taken>
    : Given & Reporting<Now>;

/** The arguments, with their labels. Each that is not plain takes one of the `Givens`, for as long as those last. */
type Arguments<P, Givens extends unknown[], Now, Kept extends unknown[] = []> = P extends [infer First, ...infer Rest]
  ? P extends [...infer Head, ...{ [K in keyof Rest]: unknown }]
    ? Surely<P, First, Plain> extends true
      ? Arguments<Rest, Givens, Now, [...Kept, ...{ [K in keyof Head]: Passable<P, First> }]>
      : Givens extends [infer Given, ...infer Others]
        ? Arguments<Rest, Others, Now, [...Kept, ...{ [K in keyof Head]: Argument<First, Given, Now> }]>
        : Arguments<P, [unknown], Now, Kept>
    : never
  : P extends unknown[]
    ? [...Kept, ...{ [K in keyof P]: Passable<P, P[K]> }]
    : never;

/** How many parameters are not plain. */
type Advised<P, Found extends unknown[] = []> = P extends [infer First, ...infer Rest]
  ? Advised<Rest, Surely<P, First, Plain> extends true ? Found : [...Found, First]>
  : Found["length"];

type Settled<Waits, Result> = Waits extends true ? Promise<Result> : Result;

/**
 * The function that `bind` makes of a signature, or with `Waits` the one that `bindAsync` does. Any type parameters that it has only word its errors: do not state them.
 *
 * @example
 * const Abs = func([i32], i32);
 * const abs: BoundFunction<typeof Abs> = Math.abs;
 */
export type BoundFunction<S extends Signature, Waits extends boolean = false> =
  // A type parameter for each argument, and few more, since a hover shows them all. Each is `never` while its argument is
  // still to be typed. One for the whole list would not do: on a union of two such functions, the compiler would check
  // every argument against the first parameter. The lint rules know a call by this alias, so the signatures stand here.
  S extends FuncParts<infer P, infer R, infer HasOk, infer Throws>
    ? Advised<Inputs<P>> extends 0
      ? (...args: Arguments<Inputs<P>, [], never>) => Settled<Waits, Returned<P, R, HasOk, Throws>>
      : Advised<Inputs<P>> extends 1
        ? <const A = never, Now extends string = never>(
            ...args: Arguments<Inputs<P>, [A], Now>
          ) => Settled<Waits, Returned<P, R, HasOk, Throws>>
        : Advised<Inputs<P>> extends 2 | 3
          ? <const A = never, const B = never, const C = never, Now extends string = never>(
              ...args: Arguments<Inputs<P>, [A, B, C], Now>
            ) => Settled<Waits, Returned<P, R, HasOk, Throws>>
          : <
              const A = never,
              const B = never,
              const C = never,
              const D = never,
              const E = never,
              const F = never,
              Now extends string = never,
            >(
              ...args: Arguments<Inputs<P>, [A, B, C, D, E, F], Now>
            ) => Settled<Waits, Returned<P, R, HasOk, Throws>>
    : // Not `never`, which would pass for any function.
      (...args: never) => unknown;
