// The wording of a refused argument. `Given` is the argument's type, and `Fit` what the parameter takes. Nothing here waits
// for a type parameter but `Now`, which each call settles, so that generic code gets the same words.
import type { Init } from "../api/place.js";
import type { Box, IsKnown, Surely } from "../arithmetic/generic.js";
import type { IsNever, OrElse } from "../arithmetic/sets.js";
import type { Lacking } from "../calculus/lacking.js";
import type {
  GenericArgument,
  KeptArray,
  KeptCopy,
  KeptFunction,
  NotAnObject,
  NullObject,
  NullRef,
  OnlyBorrowed,
  OtherLayout,
  OtherObject,
  PlaceForValue,
  Unwritten,
} from "../calculus/messages.js";
import type { Mistakes } from "../calculus/mistakes.js";
import type { Kinds } from "../calculus/parts.js";
import type { Of } from "../calculus/phantoms.js";
import type { ArrayOf } from "../layouts/array.js";
import type { Input, Layout } from "../layouts/layout.js";
import type { Named, ScalarName } from "../layouts/scalars.js";
import type { IsPointerParameter, OneValue, Passable } from "./arguments.js";
import type { InArgument } from "./fields.js";
import type { Borrowed, NameOfResource, ResourceIn, SomeObject } from "./objects.js";
import type { TheLayout, IsLayout, Passed, passing } from "./signature.js";

/** `Then`, unless it waits for a type parameter or is `never`. */
type KnownOr<Now, Then, Else> = IsKnown<Now, Then> extends true ? (IsNever<Then> extends true ? Else : Then) : Else;

/** The layout that a parameter is, or that it points to. A function pointer has none. */
type Subject<Now, P> =
  IsLayout<Now, P> extends true
    ? TheLayout<Now, P>
    : P extends { readonly [passing]: { target: infer T extends Layout } }
      ? T
      : never;

export type Scalars = Named<ScalarName | "widened" | "handle" | "enum">;

/** A scalar takes a value alone, and so does an `inOut` of anything but a pointer. */
type TakesPlaces<Now, P> =
  Surely<Now, P, Passed<"inOut"> | Scalars> extends true
    ? Surely<Now, Subject<Now, P>, Named<"pointer" | "voidPointer" | "option">>
    : true;

type ForKnownPlace<Now, Given, Fit> = [Now, Box<Given>] extends [unknown, Box<Of<infer T extends Layout>> | object]
  ? Surely<Now, Init<T>, Fit> extends true
    ? Unwritten<KnownOr<Now, Lacking<Given>, "">>
    : OtherLayout
  : never;

/** Nothing can be read off a type parameter here. But the call has inferred `Now` from its bound. */
type ForGenericPlace<Now, Given> =
  Surely<Now, Given, Init<Layout>> extends true
    ? OtherLayout
    : string extends Now
      ? Unwritten<"">
      : OrElse<Now, Unwritten<"">>;

type ForPlace<Now, P, Given, Fit> =
  TakesPlaces<Now, P> extends true
    ? IsKnown<Now, Given> extends true
      ? ForKnownPlace<Now, Given, Fit>
      : ForGenericPlace<Now, Given>
    : PlaceForValue;

/** A `ref` also takes a list of values, unless that list is one value. */
type MeantAs<Now, P, Given, T extends Layout> =
  Surely<Now, [P, Given], [Passed<"ref">, readonly unknown[]]> extends true
    ? Surely<Now, readonly never[], Input<T>> extends true
      ? Surely<Now, Given, readonly Input<T>[]> extends true
        ? ArrayOf<T, number>
        : T
      : ArrayOf<T, number>
    : T;

type Marks<Now, P, Given, T extends Layout = MeantAs<Now, P, Given, Subject<Now, P>>> = KnownOr<
  Now,
  IsPointerParameter<Now, P> extends true ? Mistakes<T, Given, Input<T>> : Mistakes<T, Given, InArgument<T>, "lends">,
  never
>;

/** A struct's value alone, so that the compiler says which field is missing, and not what an array would need. */
type LoneStruct<Now, T extends Layout, Given> =
  Surely<Now, [Kinds<T>, Given], ["struct", Readonly<Record<string, unknown>>]> extends true
    ? // A whole value was refused for another reason, and would pass for this.
      Surely<Now, Given, OneValue<T>> extends true
      ? never
      : OneValue<T>
    : never;

/** What is wrong with an argument that does not fit, or `never` to leave that to the compiler. */
export type Refusal<Now, P, Given, Fit> =
  Surely<Now, Given, Of<Layout>> extends true
    ? ForPlace<Now, P, Given, Fit>
    : Surely<Now, [P, Given], [Passed<"ref">, null]> extends true
      ? NullRef
      : IsKnown<Now, Subject<Now, P>> extends true
        ? OrElse<Marks<Now, P, Given>, LoneStruct<Now, MeantAs<Now, P, Given, Subject<Now, P>>, Given>>
        : GenericArgument;

/** The one mistake that an argument can have though it fits, or else `never`. */
export type WrongLengths<Now, P, Given> =
  Surely<
    Now,
    Given,
    | Input<Subject<Now, P>>
    | (IsPointerParameter<Now, P> extends true ? never : InArgument<Subject<Now, P>>)
    | readonly unknown[]
  > extends true
    ? Marks<Now, P, Given>
    : never;

/**
 * Whether `Given` is an unwritten place that only fits as a value. Any object is a value of some `convert`s, and passes for
 * one of `Option<T>` or `Aligned<T>` while `T` is a type parameter. A call would still take it as a place.
 */
export type IsDisguised<Now, P, Given> =
  Surely<Now, Given, Of<Layout>> extends true
    ? Surely<Now, Given, Init<Layout>> extends true
      ? false
      : Surely<Now, Kinds<Subject<Now, P>>, "maybe"> extends true
        ? false
        : Surely<Now, object, Input<Subject<Now, P>>>
    : false;

type ForObject<Now, P, Given, Name extends string = NameOfResource<ResourceIn<P>>> =
  Surely<Now, Given, null> extends true
    ? NullObject<Name>
    : Surely<Now, Given, Borrowed<ResourceIn<P>>> extends true
      ? OnlyBorrowed<Name>
      : Surely<Now, Given, SomeObject> extends true
        ? OtherObject<Name>
        : Surely<Now, Given, SomeObject | null | undefined> extends true
          ? never
          : NotAnObject<Name>;

/** What is wrong with an argument for an object, or for what C keeps. `never` leaves that to the compiler. */
export type ObjectRefusal<Now, P, Given, Fit> =
  P extends Passed<"object">
    ? KnownOr<Now, ForObject<Now, P, Given>, never>
    : P extends { readonly [passing]: { how: "inOut"; target: infer X } }
      ? ObjectRefusal<Now, X, Given, Fit>
      : P extends { readonly [passing]: { what: infer X; hasHolder: infer HasHolder } }
        ? X extends Passed<"object">
          ? ObjectRefusal<Now, X, Given, Fit>
          : Surely<Now, Given, Passable<Now, X>> extends true
            ? X extends Passed<"func">
              ? KeptFunction
              : HasHolder extends true
                ? KeptArray
                : KeptCopy
            : X extends Passed<"func">
              ? never
              : Refusal<Now, X, Given, Fit>
        : never;
