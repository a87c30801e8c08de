import type { IfGeneric, Named } from "../arithmetic/generic.js";
import type { IsUnion } from "../arithmetic/sets.js";
import type { NotPlainNumbers } from "../calculus/messages.js";
import type { Kinds } from "../calculus/parts.js";
import type { Fields, Layout, shape } from "../layouts/layout.js";
import type { AddressName } from "../layouts/scalars.js";

interface TypedArrays {
  u8: Uint8Array;
  u16: Uint16Array;
  u32: Uint32Array;
  u64: BigUint64Array;
  i8: Int8Array;
  i16: Int16Array;
  i32: Int32Array;
  i64: BigInt64Array;
  f32: Float32Array;
  f64: Float64Array;
}

type OnlyOne<Name> = IsUnion<Name> extends false ? Name : "mixed";

/** The number type that a shape is made of: that of `array(Point, 3)` → `"f32"`; of `tuple(u8, f32)` → `"mixed"`. */
type NumberIn<S> = S extends { readonly name: infer Name extends keyof TypedArrays | AddressName }
  ? Exclude<Name, AddressName>
  : S extends { readonly kind: "array"; readonly element: infer Element extends Layout }
    ? Element[typeof shape] extends { readonly kind: "slot"; readonly aligned: true }
      ? "mixed"
      : NumberIn<Element[typeof shape]>
    : S extends { readonly kind: "struct"; readonly parts: infer Parts extends Fields }
      ? OnlyOne<NumberIn<Parts[keyof Parts][typeof shape]>>
      : "mixed";

/** The typed array with the bytes of a shape, if there is one. */
export type TypedArrayFor<S> = TypedArrays[NumberIn<S> & keyof TypedArrays];

type NumberOf<T extends Layout> = Kinds<T> extends "array" | "struct" ? NumberIn<T[typeof shape]> : "mixed";

/** What `view` gives: `ArrayOf<Point, 3>` → `Float32Array`. */
export type ViewOf<T extends Layout> = Named<TypedArrays[NumberOf<T> & keyof TypedArrays]>;

/** Generic code is left to the run-time check, as is padding, which the types cannot see. */
export type IfViewable<T extends Layout, Then> = [
  ("mixed" extends NumberOf<T> ? NotPlainNumbers : Then) | IfGeneric<NumberOf<T>, Then>,
][0];
