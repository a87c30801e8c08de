import type { Input, Layout, shape, Slot, Traits, Value } from "./layout.js";
import type { NameOf } from "./scalars.js";

/** The type of `bigEndian(T)`. */
export interface BigEndian<T extends Layout> extends Layout {
  readonly [shape]: Slot<`bigEndian(${NameOf<T>})`, Value<T>, Value<T>, Traits<T>> & { readonly of: T };
}

/** The type of `refine(T, …)`. */
export interface Refined<T extends Layout> extends Layout {
  readonly [shape]: Slot<
    "refine",
    Value<T>,
    Input<T>,
    "write" | "nonzero" | (Traits<T> & ("never" | "niche" | "boxed" | "array"))
  > & { readonly inner: T };
}

/** The type of `aligned(T, n)`. */
export interface Aligned<T extends Layout> extends Layout {
  readonly [shape]: T[typeof shape] & { readonly aligned: true };
}
