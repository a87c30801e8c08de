import type { Layout, shape, Slot } from "./layout.js";

/** The type of `cstring(n)`. */
export interface CString extends Layout {
  readonly [shape]: Slot<"cstring", string, string, "write">;
}

/** The type of `cstring()`, which stands only behind a pointer. */
export interface UnsizedCString extends Layout {
  readonly [shape]: Slot<"cstring", string, string, "write" | "unsized">;
}

/** The options of `cstring` and of an arena's `string`. */
export interface TextOptions {
  /** `"utf-8"` by default. In `"latin1"` each byte is its code point. A length counts code units. */
  readonly encoding?: "utf-8" | "latin1" | "utf-16" | "utf-32";
  /** Reads bad text as U+FFFD, where it would be `invalid-value`. */
  readonly lossy?: boolean;
}
