// What a parameter takes beyond what a write does. A field inside an argument takes the same.
import type { Ptr } from "../api/raw.js";
import type { TypedArrayFor } from "../api/views.js";
import type { IsKnown } from "../arithmetic/generic.js";
import type { IsNever, IsUnion } from "../arithmetic/sets.js";
import type { Accepted } from "../calculus/inputs.js";
import type { Fields, Input, Layout, shape } from "../layouts/layout.js";
import type { IsVoidPointer } from "../layouts/void-pointer.js";

/** Over a shape: `number` for a 64-bit integer or a wrapper of one, so that one program serves both pointer widths. */
export type SafeNumber<S> = S extends { readonly name: "u64" | "i64" | "bigEndian(u64)" | "bigEndian(i64)" }
  ? number
  : S extends
        | { readonly name: "nonZero"; readonly of: infer Int extends Layout }
        | { readonly name: "refine"; readonly inner: infer Int extends Layout }
    ? SafeNumber<Int[typeof shape]>
    : never;

/** Over the shape of a pointee: that of `f32` gives `Float32Array`, and that of `cstring()` gives `Uint8Array` and its wider kin. */
export type ArrayFor<S> = S extends { readonly name: "cstring" }
  ? Uint8Array | Uint16Array | Uint32Array
  : S extends { readonly kind: "maybe"; readonly core: infer Core extends Layout }
    ? ArrayFor<Core[typeof shape]>
    : TypedArrayFor<S>;

/** Over a shape: the typed arrays that a pointer may be lent, and nothing for any other layout. */
export type Lent<S> =
  true extends IsVoidPointer<S>
    ? ArrayBufferView
    : S extends { readonly name: "pointer"; readonly value: Ptr<infer Target> }
      ? ArrayFor<Target[typeof shape]>
      : S extends { readonly name: "option"; readonly inner: infer Inner extends Layout }
        ? Lent<Inner[typeof shape]>
        : never;

/** Over a shape: `string` for that of a `char *`. */
type Text<S> = S extends { readonly name: "pointer"; readonly target: { readonly [shape]: infer Target } }
  ? Target extends { readonly name: "cstring"; readonly traits: infer Has }
    ? "unsized" extends Has
      ? string
      : never
    : never
  : never;

type InField<T extends Layout> = [Input<T> | More<T[typeof shape]>][0];

/** `Then`, unless no part takes more than a write does. */
type IfAnyTakesMore<Parts extends Layout, Then> = IsNever<More<Parts[typeof shape]>> extends true ? never : Then;

/** Each member of `In` with its fields loosened. It maps `In`, so that a tuple stays one, and a union keeps its absent fields. */
type InParts<In, F extends Fields> = In extends unknown
  ? [keyof In & symbol] extends [never]
    ? { [K in keyof In]: [In[K]] extends [undefined] ? In[K] : InField<F[K & keyof F]> }
    : In extends readonly unknown[]
      ? { [K in keyof In]: InField<F[K & keyof F]> }
      : In
  : never;

type InCases<F> = {
  [K in keyof F]-?: { readonly tag: K; readonly value: F[K] extends infer Case extends Layout ? InField<Case> : never };
}[keyof F];

/**
 * Over a shape: what it also takes inside an argument, or `never`. For a struct or a union that includes its whole input:
 * that of `struct({ n: u64 })` gives `{ n: bigint | number }`.
 */
type More<S> = S extends { readonly parts: infer F extends Fields; readonly input: infer In }
  ? IfAnyTakesMore<F[keyof F], InParts<In, F>>
  : S extends { readonly kind: "array"; readonly element: infer Element extends Layout }
    ? IfAnyTakesMore<Element, readonly InField<Element>[]>
    : S extends { readonly cases: infer F }
      ? IfAnyTakesMore<F[keyof F] & Layout, InCases<F>>
      : S extends ({ readonly name: "option" } | { readonly kind: "maybe" }) & {
            readonly inner: infer Inner extends Layout;
          }
        ? More<Inner[typeof shape]>
        : SafeNumber<S> | Lent<S> | Text<S>;

type Loosened<T extends Layout, Extra> =
  IsNever<Extra> extends true
    ? Input<T>
    : T[typeof shape] extends { readonly kind: "struct" }
      ? Extra
      : Input<T> | Extra;

/** What an argument of a layout takes. A union of layouts, or one that waits for a type parameter, takes what a write does. */
export type InArgument<T extends Layout> =
  IsUnion<T> extends false
    ? IsKnown<T, More<T[typeof shape]>> extends true
      ? Loosened<T, More<T[typeof shape]>>
      : Input<T>
    : Accepted<T>;
