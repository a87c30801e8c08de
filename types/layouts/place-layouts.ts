import type { Init, Uninit } from "../api/place.js";
import type { CoreOf } from "./anatomy.js";
import type { Fields, Input, Layout, NamedLayouts, Present, shape, Traits } from "./layout.js";
import type { Having, PartTraits } from "./struct.js";

/** Left out of a place that stands for a value, or the editor would offer them among the fields of an object. */
type Methods = string;

/** The type of `maybeUninit(T)`. */
export interface MaybeUninit<T extends Layout> extends Layout {
  readonly [shape]: {
    readonly kind: "maybe";
    readonly inner: T;
    readonly core: CoreOf<T>;
    readonly value: Uninit<T>;
    readonly input: Input<T> | Omit<Uninit<T>, Methods>;
    readonly traits: "opaque" | (Traits<T> & ("boxed" | "checked"));
  };
}

/**
 * `{ a: U8; b: U8 }` gives `{ a: number; b?: never } | { b: number; a?: never }`. The other fields must
 * be absent, unless every object has them, as it has `constructor`.
 */
type OneOf<F extends Fields> = {
  [K in keyof F]: { readonly [P in K]: Input<F[K]> } & {
    readonly [P in Exclude<keyof F, K | keyof typeof Object.prototype>]?: never;
  };
}[keyof F];

/** The fields that are sure to be there. `{ a: U8; b?: U8 }` gives `"a"`. */
type CertainKeys<F> = {
  [K in keyof F]-?: Record<never, never> extends Pick<F, K> ? (string extends K ? K : never) : K;
}[keyof F];

/** `Then` if every field that is sure to be there has a trait: for `"write"`, `{ a: U8; b: Unit }` gives `never`. */
type IfAllHave<F extends NamedLayouts<F>, Trait, Then> = [`${CertainKeys<F> & (string | number)}`] extends [
  Having<Present<F>, Trait>,
]
  ? Then
  : never;

/** The type of `union(F)`. */
export interface Union<in out F extends NamedLayouts<F>> extends Layout {
  readonly [shape]: {
    readonly kind: "union";
    readonly parts: Present<F>;
    readonly value: Init<Union<F>>;
    readonly input: OneOf<Present<F>> | Omit<Init<Union<F>>, Methods>;
    readonly traits:
      | "opaque"
      | (PartTraits<Present<F>> & "checked")
      | IfAllHave<F, "write", "write">
      | IfAllHave<F, "never", "never" | "nonzero">;
  };
}
