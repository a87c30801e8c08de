// Facts about one layout. Each is a conditional type over the layout alone, which the compiler works
// out once and remembers, so that a write pays only for looking it up.
import type { IsIndex, Largest } from "../arithmetic/decimal.js";
import type { Fields, Layout, shape } from "./layout.js";
import type { IsOneLiteral, IsUnion, Text } from "../arithmetic/sets.js";

interface Shaped<S> {
  readonly [shape]: S;
}

/** `"slot"` for a layout that is not known exactly, since its parts can earn no credit. */
export type KindOf<T extends Layout> = IsUnion<T> | IsUnion<T[typeof shape]["kind"]> extends false
  ? T[typeof shape]["kind"]
  : "slot";

/** Whether the layout is only known as the bound `Layout`, and so may be of any kind. */
export type IsBound<T extends Layout> = "maybe" | "slot" extends T[typeof shape]["kind"] ? true : false;

/** Of a union of layouts, the keys that all of them have. */
export type KeysOf<T> = [PartsOf<T>] extends [never] ? never : `${keyof PartsOf<T> & (string | number)}`;
export type PartsOf<T> = T extends Shaped<{ readonly parts: infer Parts extends Fields }> ? Parts : never;
export type RequiredOf<T> = T extends Shaped<{ readonly required: infer Required extends string }> ? Required : never;
export type ElementOf<T> = T extends Shaped<{ readonly element: infer Element extends Layout }> ? Element : never;
export type LengthOf<T> = T extends Shaped<{ readonly length: infer N extends number }> ? N : number;
export type InnerOf<T> =
  T extends Shaped<{ readonly kind: "maybe"; readonly inner: infer Inner extends Layout }> ? Inner : never;
/** The layout that a path continues in: itself, or what is inside its `maybeUninit`s. */
export type CoreOf<T extends Layout> = T extends Shaped<{ readonly core: infer Core extends Layout }> ? Core : T;
export type IsNumbered<T> = T extends Shaped<{ readonly numbered: true }> ? true : false;

/** An array's length. One that is not a single literal counts as larger than any index. */
export type LimitOf<T> =
  IsOneLiteral<Text<LengthOf<T>>> extends true
    ? IsIndex<`${LengthOf<T>}`> extends true
      ? `${LengthOf<T>}`
      : Largest
    : Largest;
