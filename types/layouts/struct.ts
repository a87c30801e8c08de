import type { Box } from "../arithmetic/generic.js";
import type { IsUnion } from "../arithmetic/sets.js";
import type { Fields, Input, Layout, Present, shape, SomeField, Traits, Value } from "./layout.js";

/** `{ a: U8; b: Bool }` gives `"write" | "niche"`. */
export type PartTraits<F extends Fields> = F extends unknown ? Traits<F[keyof F]> : never;

/** The names of the parts that have a trait. `{ a: U8; b: Unit }` gives `"a"` for `"write"`. */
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

/** The bound for a struct's fields, which an interface may declare. A proof counts an optional one as being there. */
export type StructFields<F> = Fields | (object & { readonly [K in keyof F]: SomeField });

/** The options of `struct` and `union`. */
export interface StructOptions<Name extends string = string> {
  /** The name of the C type, for errors and `console.log`. Layouts of two names do not mix. */
  readonly name?: Name;
  /** Caps each field's alignment: `true` at 1, a number as `#pragma pack(n)` does. */
  readonly packed?: boolean | number;
  /** Raises the layout's own alignment, and rounds its size up to match. */
  readonly align?: number;
  /** The size that you expect. Any other is `invalid-layout`, with the offsets. */
  readonly size?: number | bigint;
}

/** The type of `struct(F)`. Invariant, since a struct with more fields has more to write. */
export interface Struct<in out F extends StructFields<F>> extends Layout {
  readonly [shape]: Parts<
    "struct",
    Present<F>,
    { -readonly [K in keyof F]: Value<Present<F>[K]> },
    { readonly [K in keyof F]: Input<Present<F>[K]> },
    PartTraits<Present<F>>
  > & { readonly fields: F };
}

/** `[U8, U16]` gives `{ "0": U8; "1": U16 }`. A tuple of unknown length gets a `string` key, which no writes by index complete. */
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
