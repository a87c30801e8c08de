// The members of a state that name nothing in its layout, such as a mistyped path in an annotation.
import type { IsIndex, IsLess } from "../arithmetic/decimal.js";
import type { Start } from "../arithmetic/ranges.js";
import type { After, Heads, IsLiteral, Without } from "../arithmetic/sets.js";
import type { CoreOf, ElementOf, KeysOf, KindOf, LimitOf } from "../layouts/anatomy.js";
import type { Layout } from "../layouts/layout.js";
import type { AsKnown, Part } from "./parts.js";

type IsRange<Low extends string, High extends string, Length extends string> = [
  IsIndex<Low>,
  IsIndex<High>,
  IsLess<Low, High>,
  IsLess<Length, High>,
] extends [true, true, true, false]
  ? true
  : false;

/** Decided without a look at the part itself, which may be a type parameter. */
type IsElement<T extends Layout, K extends string> = IsIndex<K> extends true ? IsLess<K, LimitOf<T>> : false;

type StrayInArray<T extends Layout, Member> = Member extends `${bigint}..${infer Tail}`
  ? Member extends `0..${LimitOf<T>}.${infer Rest}`
    ? `0..${LimitOf<T>}.${Strays<ElementOf<T>, Rest>}`
    : IsRange<Start<Member>, Tail, LimitOf<T>> extends true
      ? never
      : Member
  : Member extends `${infer Head}.${infer Rest}`
    ? IsElement<T, Head> extends true
      ? `${Head}.${Strays<ElementOf<T>, Rest>}`
      : Member
    : IsElement<T, Member & string> extends true
      ? never
      : Member & string;

type StraysBelow<T extends Layout, W, Head> = Head extends string
  ? [Head, IsLiteral<Head>] extends [KeysOf<T>, true]
    ? `${Head}.${Strays<AsKnown<T, Part<T, Head>>, After<W, `${Head}.`>>}`
    : W & `${Head}.${string}`
  : never;

/** `Line`, `"a.x" | "a.z" | "b" | "c"` → `"a.z" | "c"`. Fields are taken a level at a time, not one by one. */
export type Strays<T extends Layout, W, Core extends Layout = CoreOf<T>> =
  KindOf<Core> extends "array"
    ? StrayInArray<Core, W>
    : Without<W, (W & KeysOf<Core>) | (W & `${string}.${string}`)> | StraysBelow<Core, W, Heads<W>>;
