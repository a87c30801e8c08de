import type { ZeroMembers } from "./enum.js";
import type { Input, Layout, NamedLayouts, Present, shape, Slot, Traits, Value } from "./layout.js";
import type { Named, Scalar } from "./scalars.js";
import type { PartTraits } from "./struct.js";

/** A case with no payload may leave its value out: `unit` gives `{ tag; value?: undefined }`, and `u8` gives `never`. */
type CaseInput<Tag, T extends Layout> =
  T extends Scalar<"unit"> ? { readonly tag: Tag; readonly value?: undefined } : never;

/** The options of `variants`, for the cases `F`. */
export interface VariantsOptions<F> {
  /** The tag of every case. By default they count from 0, in the order written. */
  readonly tags?: { readonly [K in keyof F]: number | bigint };
}

/** `{ tags: { A: 5 } }` gives `{ A: 5 }`. Options that may have no tags add `undefined`. */
export type TagsIn<Options> = Options extends undefined
  ? undefined
  : "tags" extends keyof Options
    ? Options["tags"]
    : undefined;

/**
 * `"nonzero"` unless zero bytes are a case: tags `{ A: 5; B: 0 }` ask only about the payload of `B`.
 * Types keep no order of keys, so without chosen tags zero must suit every payload.
 */
type VariantsZero<F extends NamedLayouts<F>, Tags> = Tags extends unknown
  ? NonzeroIn<F, (Tags extends undefined ? keyof F : ZeroMembers<Tags>) & keyof F>
  : never;

/** `{ A: NonZero<U8>; B: U8 }` gives `"nonzero"` for the case `A` and for no case, and `never` for `B`. */
type NonzeroIn<F extends NamedLayouts<F>, K extends keyof F> = [K] extends [never]
  ? "nonzero"
  : Traits<Present<F>[K]> & "nonzero";

/** The type of `variants(T, F, { tags })`. */
export interface Variants<T extends Layout, in out F extends NamedLayouts<F>, in out Tags = undefined> extends Layout {
  readonly [shape]: Slot<
    "variants",
    { [K in keyof F]-?: { tag: K; value: Value<Present<F>[K]> } }[keyof F],
    {
      [K in keyof F]-?: { readonly tag: K; readonly value: Input<Present<F>[K]> } | CaseInput<K, Present<F>[K]>;
    }[keyof F],
    "write" | "niche" | "checked" | (PartTraits<Present<F>> & "boxed") | VariantsZero<F, Tags>
  > & { readonly of: T; readonly cases: F };
}

/**
 * Zero is `null` behind a tag and for `nonZero`. In any other niche it is the payload's own zero:
 * `NonZero<U8>` gives `never`, and an enum without a 0 gives `"nonzero"`.
 */
type OptionZero<T extends Layout> =
  T extends Named<"nonZero" | "bigEndian(nonZero)" | "pointer">
    ? never
    : "niche" extends Traits<T>
      ? Traits<T> & "nonzero"
      : never;

/** The type of `option(T)`. */
export interface Option<T extends Layout> extends Layout {
  readonly [shape]: Slot<
    "option",
    Value<T> | null,
    Input<T> | null,
    "write" | "niche" | OptionZero<T> | (Traits<T> & ("boxed" | "checked"))
  > & { readonly inner: T };
}
