import type { Box } from "../arithmetic/generic.js";
import type { IsUnion } from "../arithmetic/sets.js";
import type { Fields, Input, Layout, shape, Traits, Value } from "./layout.js";

export type PartTraits<F extends Fields> = F extends unknown ? Traits<F[keyof F]> : never;

/** The names of the parts that have a trait. */
export type Having<F extends Fields, Trait> = {
  [K in keyof F]-?: Box<Trait> extends Box<Traits<F[K]>> ? `${K & (string | number)}` : never;
}[keyof F];

interface Parts<Kind, F extends Fields, V, In, Has> {
  readonly kind: Kind;
  readonly parts: F;
  /** For a union of field sets, `string`, which no writes by name complete. */
  readonly required: IsUnion<F> extends false ? Having<F, "write"> : string;
  readonly value: V;
  readonly input: In;
  readonly traits: Has;
}

/** The type of `struct(F)`. Invariant, since a struct with more fields has more to write. */
export interface Struct<in out F extends Fields> extends Layout {
  readonly [shape]: Parts<
    "struct",
    F,
    { -readonly [K in keyof F]: Value<F[K]> },
    { readonly [K in keyof F]: Input<F[K]> },
    PartTraits<F>
  >;
}

/** A tuple of unknown length gets a `string` key, which no writes by index complete. */
type Numbered<Items extends readonly Layout[]> = true extends
  IsUnion<Items> | (number extends Items["length"] ? true : false)
  ? { readonly [key: string]: Items[number] }
  : { readonly [K in keyof Items & `${number}`]: Items[K] };

/** The type of `tuple(...Items)`. */
export interface Tuple<in out Items extends readonly Layout[]> extends Layout {
  readonly [shape]: Parts<
    "struct",
    Numbered<Items>,
    { -readonly [K in keyof Items]: Value<Items[K]> },
    { readonly [K in keyof Items]: Input<Items[K]> },
    Traits<Items[number]>
  > & { readonly numbered: true };
}
