// Facts about one layout. Each is a conditional type over the layout alone, which the compiler works
// out once and remembers, so that a write pays only for looking it up.
import type { IsIndex, Largest } from "../arithmetic/decimal.js";
import type { Fields, Layout, shape } from "./layout.js";
import type { IsOneLiteral, IsUnion, Text } from "../arithmetic/sets.js";

interface Shaped<S> {
  readonly [shape]: S;
}

type Kinds<T extends Layout> = T[typeof shape]["kind"];

/** What decides the paths of a shape: that of `Point` → `"x" | "y"` and no numbers; of `array(u8, 3)` → 3. */
type Outline<S> = S extends { readonly kind: "struct"; readonly parts: infer Parts }
  ? [Record<keyof Parts, 0>, "numbered" extends keyof S ? true : false]
  : S extends { readonly kind: "array"; readonly length: infer N }
    ? [N]
    : S;

/**
 * Writes to a union of layouts count if its members have the same paths, as one struct in two
 * byte orders does. Otherwise `A | B` and `Aligned<A | B>` give `"slot"`, or `"maybe"` if either is a `maybeUninit`.
 */
export type KindOf<T extends Layout> = IsUnion<Outline<T[typeof shape]>> | IsUnion<Kinds<T>> extends false
  ? Kinds<T>
  : [InnerOf<T>] extends [never]
    ? "slot"
    : "maybe";

/** Whether the layout is only known as the bound `Layout`, and so may be of any kind: `Layout` gives `true`. */
export type IsBound<T extends Layout> = Kinds<Layout> extends Kinds<T> ? true : false;

/** `Struct<{ x: U8; y: U8 }>` gives `"x" | "y"`. Of a union of layouts, the keys that all of them have. */
export type KeysOf<T> = [PartsOf<T>] extends [never] ? never : `${keyof PartsOf<T> & (string | number)}`;
/** `Struct<{ x: U8 }>` gives `{ x: U8 }`. Like the next three, it reads one property of the shape. */
export type PartsOf<T> = T extends Shaped<{ readonly parts: infer Parts extends Fields }> ? Parts : never;
/**
 * The fields that need a write. It is looked up and not matched: the compiler checks a match with a wildcard for
 * each type parameter, under which other fields need a write, and would find no match and so no fields.
 */
export type RequiredOf<T extends Layout> = RequiredIn<T[typeof shape]>;
type RequiredIn<S> = S extends unknown ? S["required" & keyof S] & string : never;
export type ElementOf<T> = T extends Shaped<{ readonly element: infer Element extends Layout }> ? Element : never;
export type LengthOf<T> = T extends Shaped<{ readonly length: infer N extends number }> ? N : number;
/** A struct's fields as they were declared, optional ones too. */
export type FieldsOf<T> = T extends Shaped<{ readonly fields: infer F }> ? F : never;

/** `MaybeUninit<A>` gives `A`. A wrapper that may hold one, as `Aligned<MaybeUninit<A> | B>` does, gives `Layout`. */
export type InnerOf<T> =
  T extends Shaped<{ readonly kind: "maybe"; readonly inner: infer Inner extends Layout }>
    ? Inner
    : T extends Shaped<infer S extends { readonly kind: unknown }>
      ? IsUnion<S> extends false
        ? never
        : "maybe" extends S["kind"]
          ? Layout
          : never
      : never;

/** The layout that a path continues in: `MaybeUninit<MaybeUninit<A>>` gives `A`, and so does `A`. */
export type CoreOf<T extends Layout> = T extends Shaped<{ readonly core: infer Core extends Layout }> ? Core : T;
export type IsNumbered<T> = T extends Shaped<{ readonly numbered: true }> ? true : false;

/** An array's length: `ArrayOf<U8, 3>` gives `"3"`. One that is not a single literal counts as larger than any index. */
export type LimitOf<T> =
  IsOneLiteral<Text<LengthOf<T>>> extends true
    ? IsIndex<`${LengthOf<T>}`> extends true
      ? `${LengthOf<T>}`
      : Largest
    : Largest;
