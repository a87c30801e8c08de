import type { Init, Uninit } from "../api/place.js";
import type { CoreOf } from "./anatomy.js";
import type { Fields, Input, Layout, NamedLayouts, Present, shape, Traits } from "./layout.js";
import type { Having, PartTraits } from "./struct.js";

/** The type of `maybeUninit(T)`. */
export interface MaybeUninit<T extends Layout> extends Layout {
  readonly [shape]: {
    readonly kind: "maybe";
    readonly inner: T;
    readonly core: CoreOf<T>;
    readonly value: Uninit<T>;
    readonly input: Input<T> | Uninit<T>;
    readonly traits: "opaque" | (Traits<T> & ("boxed" | "array"));
  };
}

/** The other fields must be absent, unless every object has them, as it has `constructor`. */
type OneOf<F extends Fields> = {
  [K in keyof F]: { readonly [P in K]: Input<F[K]> } & {
    readonly [P in Exclude<keyof F, K | keyof typeof Object.prototype>]?: never;
  };
}[keyof F];

type IfAllHave<F extends Fields, Trait, Then> = [`${keyof F & (string | number)}`] extends [Having<F, Trait>]
  ? Then
  : never;

/** The type of `union(F)`. */
export interface Union<in out F extends NamedLayouts<F>> extends Layout {
  readonly [shape]: {
    readonly kind: "union";
    readonly parts: Present<F>;
    readonly value: Init<Union<F>>;
    readonly input: OneOf<F> | Init<Union<F>>;
    readonly traits:
      | "opaque"
      | (PartTraits<F> & "array")
      | IfAllHave<F, "write", "write">
      | IfAllHave<F, "never", "never" | "nonzero">;
  };
}
