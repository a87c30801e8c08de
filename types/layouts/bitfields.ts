import type { Layout, shape, Slot } from "./layout.js";

/** The type of `bitfields(T, …)`. */
export interface Bitfields<T extends Layout, Names extends string> extends Layout {
  readonly [shape]: Slot<"bitfields", { [K in Names]: number }, { readonly [K in Names]: number }, "write"> & {
    readonly of: T;
  };
}
