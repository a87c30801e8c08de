// Mistakes in a value that `Input<T>` would admit, or would report badly. The value's type is marked with
// a complaint where the mistake stands. The error then points there, and the rest keeps its completions.
import type { Surely } from "../arithmetic/generic.js";
import type { IsNever, OrElse } from "../arithmetic/sets.js";
import type { Fields, Input, Layout, shape, Traits } from "../layouts/layout.js";
import type { Named } from "../layouts/scalars.js";
import type { IsPointer } from "../layouts/void-pointer.js";
import type { Lacking } from "./lacking.js";
import type { NotAPlace, NotNullable, OtherTarget, TextInPointer, Unwritten, WrongLength } from "./messages.js";
import type { Of } from "./phantoms.js";

/** No array fits this, and the editor still knows what its elements are. */
interface Elements<Complaint, Element> {
  readonly length: Complaint;
  readonly [index: number]: Element;
}

type Miscounted<Complaint, Element> = [Element] extends [number | bigint] ? Complaint : Elements<Complaint, Element>;

/** An argument's part takes more than its `Input`, so beside a mistake it is left as it was given. */
type Spared<V, Fits> = Fits extends "lends" ? V : never;

/** `Input<T>` has to admit a `number[]`, so the length of a literal is checked here. */
type InArray<Element extends Layout, N extends number, V extends readonly unknown[], Fits> =
  IsNever<Marked<Element, V[number], Fits>> extends true
    ? [V["length"] & N] extends [never]
      ? Miscounted<WrongLength<N, V["length"]>, Input<Element>>
      : never
    : { readonly [I in keyof V]: OrElse<Marked<Element, V[I], Fits>, Input<Element> | Spared<V[I], Fits>> };

/** `{ a: A; b: B }`, `{ a: never; b: "wrong" }` → `{ a: A; b: "wrong" }`; `never` if there is no mark. */
type WithMarks<In, Marks, Rest = never> = [Marks[keyof Marks]] extends [never]
  ? never
  : { [K in keyof In]: OrElse<Marks[K & keyof Marks], In[K] | Rest[K & keyof Rest]> };

type InParts<F extends Fields, V, In, Fits> = WithMarks<
  In,
  { [K in keyof F & keyof V]: Marked<F[K], V[K], Fits> },
  Spared<V, Fits>
>;

/** Until a value is typed, the compiler keeps only the cases that need none. So a tag that is no case gets them all. */
type InVariants<F, V, In, Fits> = V extends { readonly tag: infer Tag }
  ? [unknown] extends [Tag]
    ? never
    : Tag extends keyof F
      ? [F[Tag], V] extends [infer Case extends Layout, { readonly value: infer Payload }]
        ? WithMarks<{ readonly tag: Tag; readonly value: unknown }, { value: Marked<Case, Payload, Fits> }>
        : never
      : Fits extends true
        ? never
        : In | { readonly tag: keyof F; readonly value?: undefined }
  : never;

/** The layouts of the places that a pointer takes. */
type Targets<In> = In extends Of<infer T> ? T : never;

/** A `void *` also takes an address. For one of the wrong width, the compiler's own words are right. */
type Addresses<In> = [Extract<In, number | bigint>] extends [never] ? never : number | bigint;

/** What a call may lend a pointer. If it is of the wrong kind, the compiler's own words are right. */
type Lendable<S> = ArrayBufferView | (S extends { readonly target: Named<"cstring"> } ? string : never);

type ForPointer<S, V, In> = V extends In | Addresses<In>
  ? never
  : V extends null
    ? NotNullable
    : V extends string
      ? S extends { readonly target: Named<"cstring"> } | { readonly name: "voidPointer" | "u32" | "u64" }
        ? TextInPointer
        : NotAPlace
      : V extends Of<Targets<In>>
        ? Unwritten<Lacking<V>>
        : V extends Of<Layout> | { readonly address: unknown; cast: unknown }
          ? OtherTarget & S["target" & keyof S]
          : NotAPlace;

/** `In` is the input at this position, which a wrapper such as `option` may have widened. */
type MarkedIn<S, V, In, Fits> = S extends {
  readonly element: infer Element extends Layout;
  readonly length: infer N extends number;
}
  ? V extends readonly unknown[]
    ? InArray<Element, N, V, Fits>
    : never
  : S extends { readonly parts: infer F extends Fields }
    ? V extends object
      ? InParts<F, V, In, Fits>
      : never
    : S extends { readonly inner: infer Inner extends Layout }
      ? MarkedIn<Inner[typeof shape], V, In, Fits>
      : S extends { readonly cases: infer F }
        ? InVariants<F, V, In, Fits>
        : [IsPointer<S>, Fits] extends [true, false | "lends"]
          ? ForPointer<S, Exclude<V, Fits extends "lends" ? Lendable<S> : never>, In>
          : never;

/** A name that is half typed has the error type, which would spread to any conditional that tested it bare. */
type Marked<T extends Layout, V, Fits> =
  "checked" extends Traits<T> ? ([unknown] extends [V] ? never : MarkedIn<T[typeof shape], V, Input<T>, Fits>) : never;

/** Advice only rewords an error, so a value that fits gets none. */
type Fitting<T extends Layout, V, In, Otherwise> = Surely<T, V, In> extends true ? true : Otherwise;

/**
 * The input `In` of the layout `T` with the mistakes of the value `V` marked, or `never` if it has none:
 * `Struct<{ rgb: ArrayOf<U8, 3> }>`, `{ rgb: [1, 2] }` → `{ rgb: "expected 3 elements, found 2" }`. The mode `"lends"`
 * is for an argument of a call.
 */
export type Mistakes<T extends Layout, V, In, Mode extends false | "lends" = false> =
  "checked" extends Traits<T>
    ? [unknown] extends [V]
      ? never
      : MarkedIn<T[typeof shape], V, In, Fitting<T, V, In, Mode>>
    : never;
