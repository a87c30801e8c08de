import type { Layout, shape, Slot } from "./layout.js";

/** The type of `boxed<V>()`. */
export interface Boxed<in out V> extends Layout {
  readonly [shape]: Slot<"boxed", V, V, "write" | "nonzero" | "boxed">;
}
