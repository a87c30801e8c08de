import type { Fields, Input, Layout, shape, Slot, Traits, Value } from "./layout.js";
import type { Named, Scalar } from "./scalars.js";
import type { PartTraits } from "./struct.js";

type CaseInput<Tag, T extends Layout> =
  T extends Scalar<"unit"> ? { readonly tag: Tag; readonly value?: undefined } : never;

/** The type of `variants(T, F)`. Types keep no order of keys, so zero counts only if it suits every payload. */
export interface Variants<T extends Layout, in out F extends Fields> extends Layout {
  readonly [shape]: Slot<
    "variants",
    { [K in keyof F]: { tag: K; value: Value<F[K]> } }[keyof F],
    { [K in keyof F]: { readonly tag: K; readonly value: Input<F[K]> } | CaseInput<K, F[K]> }[keyof F],
    | "write"
    | "niche"
    | (PartTraits<F> & ("nonzero" | "boxed" | "array"))
    | ([keyof F] extends [never] ? "nonzero" : never)
  > & { readonly of: T; readonly cases: F };
}

/** Zero is `null` behind a tag and for `nonZero`. In any other niche it is the payload's own zero. */
type OptionZero<T extends Layout> =
  T extends Named<"nonZero" | "bigEndian(nonZero)"> ? never : "niche" extends Traits<T> ? Traits<T> & "nonzero" : never;

/** The type of `option(T)`. */
export interface Option<T extends Layout> extends Layout {
  readonly [shape]: Slot<
    "option",
    Value<T> | null,
    Input<T> | null,
    "write" | "niche" | OptionZero<T> | (Traits<T> & ("boxed" | "array"))
  > & { readonly inner: T };
}
