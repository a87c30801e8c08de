import type { Init, Uninit } from "../api/place.js";
import type { Ptr } from "../api/raw.js";
import type { FieldsOf } from "./anatomy.js";
import type { ArrayOf } from "./array.js";
import type { WithLength } from "./flexible.js";
import type { Layout, shape, Shape, Slot, Traits } from "./layout.js";
import type { MaybeUninit } from "./place-layouts.js";

/** A struct with a `flexible` tail of any length, as a pointer to it takes one. */
export interface AnyLength<T extends Layout> extends Layout {
  readonly [shape]: Shape<unknown> & {
    readonly parts: "unsized" extends Traits<T> ? FieldsOf<WithLength<T, number>> : never;
  };
}

type PointerSlot<T extends Layout, In> = Slot<"pointer", Ptr<T>, In, "write" | "nonzero" | "niche" | "checked"> & {
  readonly target: T;
};

/** The type of `abi.pointer(T)`. */
export interface Pointer<in out T extends Layout> extends Layout {
  readonly [shape]: PointerSlot<T, Init<T> | Init<ArrayOf<T, number>> | Init<AnyLength<T>> | Ptr<T>>;
}

/** The `[…][0]` keeps this alias out of hovers. */
type Room<T extends Layout> = [Uninit<T> | Uninit<ArrayOf<T, number>> | Ptr<T>][0];

/** The type of `abi.pointer(maybeUninit(T))`. */
export interface OutPointer<in out T extends Layout> extends Layout {
  readonly [shape]: PointerSlot<MaybeUninit<T>, Room<T> | Room<MaybeUninit<T>>>;
}

/** The options of `abi.pointer`. */
export interface PointerOptions {
  /**
   * What says how many elements the target has: the name of a field of the same struct, or the number of a parameter
   * of the same function as a string, such as `"2"`, or `"1*2"` for the product of two. It is checked before C gets
   * the pointer.
   */
  readonly count?: string;
}
