import type { Layout, shape, Slot } from "./layout.js";

/** The type of `cstring(n)`. */
export interface CString extends Layout {
  readonly [shape]: Slot<"cstring", string, string, "write">;
}
