import type { Layout, shape, Slot } from "./layout.js";

/** The type of `blob(n)`. */
export interface ByteBlob extends Layout {
  readonly [shape]: Slot<"blob", Uint8Array, Uint8Array, "write">;
}
