// What comes back from C: a result, the outputs, and the arguments of a callback.
import type { Uninit } from "../api/place.js";
import type { Surely } from "../arithmetic/generic.js";
import type { ArrayOf } from "../layouts/array.js";
import type { Layout, Traits, Value } from "../layouts/layout.js";
import type { Scalar } from "../layouts/scalars.js";
import type { ObjectGiven } from "./objects.js";
import type { TheLayout, InOut, IsLayout, Out, Passed, passing, Ref, Signature, ToFill } from "./signature.js";

/** A counted `ref` gives an array, except for text and a struct with a tail, whose own length the count is. */
type Copy<T extends Layout, Counted> = Counted extends true
  ? "unsized" extends Traits<T>
    ? Value<T>
    : Value<T>[]
  : Value<T>;

/** What the result `R` gives, and what a callback receives for the parameter `R`. */
export type Received<Guard, R> =
  Surely<Guard, R, Scalar<"unit">> extends true
    ? void
    : IsLayout<Guard, R> extends true
      ? Value<TheLayout<Guard, R>>
      : R extends Ref<infer T, infer Nullable, infer Counted>
        ? Copy<T, Counted> | (true extends Nullable ? null : never)
        : R extends Signature
          ? number | bigint
          : R extends ToFill<infer T>
            ? Uninit<ArrayOf<T, number>>
            : R extends Passed<"object">
              ? ObjectGiven<R>
              : R extends { readonly [passing]: { what: infer X } }
                ? Received<Guard, X>
                : unknown;

/** The values of the outputs, with their labels: `[n: I32, db: Out<Db>]` gives `[db: Value<Db>]`. */
type Outputs<P, Kept extends unknown[] = []> = P extends readonly [infer First, ...infer Rest]
  ? P extends readonly [...infer Head, ...{ [K in keyof Rest]: unknown }]
    ? Outputs<Rest, IsLayout<P, First> extends true ? Kept : [...Kept, ...Output<First, Head>]>
    : never
  : Kept;

type Output<P, Label> = P extends Out<infer T extends Layout> | InOut<infer T extends Layout>
  ? { [K in keyof Label]: Value<T> }
  : P extends { readonly [passing]: { how: "out" | "inOut"; target: infer Given } }
    ? { [K in keyof Label]: Received<P, Given> }
    : P extends Passed<"ref" | "fill" | "func" | "object" | "kept"> | Layout
      ? []
      : [unknown] | [];

/** A union of two tuples, so that a test of one output tells the compiler of all the others. */
type OrFailed<Values, HasOk> = Values | (true extends HasOk ? { [K in keyof Values]: undefined } : never);

/** A result that is only known as a `Layout` may be `unit`, and the outputs then come first. */
type Prefixed<Guard, R, Values> = Values extends unknown[]
  ? Surely<Guard, R, Scalar<"unit">> extends true
    ? Values
    : [result: Received<Guard, R>, ...Values] | (Scalar<"unit"> extends R ? Values : never)
  : never;

/** What a call that throws gives when it does not. With no `ok`, that is never for a NULL. */
type Succeeded<P, R, HasOk, Values> = Values extends []
  ? true extends HasOk
    ? Received<P, R>
    : Exclude<Received<P, R>, null>
  : Values extends [infer Only]
    ? Only
    : Values;

/** What a call gives: the result alone, or with outputs `[result, ...outputs]`. */
export type Returned<P, R, HasOk, Throws, Values = Outputs<P>> = Throws extends true
  ? Succeeded<P, R, HasOk, Values>
  : Values extends []
    ? Received<P, R>
    : Prefixed<P, R, OrFailed<Values, HasOk>>;
