import type { Input, Layout, shape, Slot, Traits, Value } from "./layout.js";

/** The type of `refine(T, …)`. */
export interface Refined<T extends Layout> extends Layout {
  readonly [shape]: Slot<
    "refine",
    Value<T>,
    Input<T>,
    "write" | "nonzero" | (Traits<T> & ("never" | "niche" | "boxed" | "checked"))
  > & { readonly inner: T };
}

/** The type of `convert(T, …)`, whose value is a `V`. */
export interface Converted<T extends Layout, in out V> extends Layout {
  readonly [shape]: Slot<"convert", V, V, Traits<T> & ("write" | "nonzero" | "never" | "niche")> & { readonly of: T };
}

/** The type of `aligned(T, n)`. */
export interface Aligned<T extends Layout> extends Layout {
  readonly [shape]: T[typeof shape] & { readonly aligned: true };
}
