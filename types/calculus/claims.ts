// Assignability between states. A state claims a union of string patterns, in which a part's pattern
// is a subtype of its parent's, so that "asks for no more than is written" is plain subtyping.
import type { CoreOf, ElementOf, KeysOf, KindOf, LimitOf, RequiredOf } from "../layouts/anatomy.js";
import type { Between, IsIndex, IsLess, SortKey } from "../arithmetic/decimal.js";
import type { Layout } from "../layouts/layout.js";
import type { Begun, Complete, Missing } from "./missing.js";
import type { Part } from "./paths.js";
import type { End, Reach, Singles, Spans, Start } from "../arithmetic/ranges.js";
import type { Heads, IsLiteral, Without } from "../arithmetic/sets.js";
import type { InEveryElement, Inside } from "./written.js";

type FieldClaims<T extends Layout, W, K> = K extends string ? `${K}.${ClaimsIn<Part<T, K>, Inside<T, W, K>>}` : never;

type ElementClaims<T extends Layout, W, K> = K extends string
  ? `${SortKey<K>}.${ClaimsIn<Part<T, K>, Inside<T, W, K>>}`
  : never;

/** Each piece claims as far as its neighbours carry it, so that `0 | 1` and `"0..2"` claim the same. */
type RunClaims<Pieces, P = Pieces> = P extends string
  ? Between<SortKey<Start<P>>, SortKey<Reach<Pieces, End<P>>>>
  : never;

type ArrayClaims<T extends Layout, W, Done = Complete<T, W, Begun<W>>> =
  | RunClaims<Singles<W> | Spans<W> | Done>
  | ElementClaims<T, W, Without<Begun<W>, Done>>
  | ([InEveryElement<T, W>] extends [never] ? never : `*.${ClaimsIn<ElementOf<T>, InEveryElement<T, W>>}`);

type ClaimsIn<T extends Layout, W> = [Missing<T, W>] extends [never]
  ? string
  : KindOf<T> extends "array"
    ? ArrayClaims<T, W>
    : FieldClaims<T, W, (KindOf<T> extends "struct" ? RequiredOf<T> : KeysOf<T>) & (W | Heads<W>)>;

type IsRange<Low extends string, High extends string, Length extends string> = [
  IsIndex<High>,
  IsLess<Low, High>,
  IsLess<Length, High>,
] extends [true, true, false]
  ? true
  : false;

/** Decided without a look at the part itself, which may be a type parameter. */
type IsPart<T extends Layout, K extends string> =
  K extends KeysOf<CoreOf<T>>
    ? true
    : KindOf<CoreOf<T>> extends "array"
      ? IsIndex<K> extends true
        ? IsLess<K, LimitOf<CoreOf<T>>>
        : false
      : false;

/** Whether a member of a state is a path of the layout, a range in it, or a path within every element. */
type Names<T extends Layout, Member extends string> = [KindOf<T>, Member] extends ["array", `${bigint}..${infer Tail}`]
  ? Member extends `0..${LimitOf<T>}.${infer Rest}`
    ? Names<ElementOf<T>, Rest>
    : IsIndex<Start<Member>> extends true
      ? IsRange<Start<Member>, Tail, LimitOf<T>>
      : false
  : Member extends `${infer Head}.${infer Rest}`
    ? IsPart<T, Head> extends false
      ? false
      : Names<Part<T, Head>, Rest>
    : IsPart<T, Member>;

type Unknown<T extends Layout, Member> = Member extends string
  ? IsLiteral<Member> extends true
    ? Names<T, Member> extends true
      ? never
      : [Member]
    : [Member]
  : never;

/** A member that names nothing makes a claim that only `Init` meets, so that nothing derived from it is wrong. */
export type Claims<T extends Layout, W> = [Missing<T, W>] extends [never] ? unknown : ClaimsIn<T, W> | Unknown<T, W>;
