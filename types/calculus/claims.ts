// Assignability between states. A state claims a union of string patterns, in which a part's pattern
// is a subtype of its parent's, so that "asks for no more than is written" is plain subtyping.
import type { Between, SortKey } from "../arithmetic/decimal.js";
import type { Box, IsKnown, OpenMembers, Unless } from "../arithmetic/generic.js";
import type { End, Reach, Singles, Spans, Start } from "../arithmetic/ranges.js";
import type { Heads, IsNever, Without } from "../arithmetic/sets.js";
import type { ElementOf, KeysOf, KindOf } from "../layouts/anatomy.js";
import type { Layout } from "../layouts/layout.js";
import type { Begun, Complete, Missing } from "./missing.js";
import type { Needed } from "./needs.js";
import type { AsKnown, Kinds, Part } from "./parts.js";
import type { Key } from "./paths.js";
import type { SetOf } from "./spelling.js";
import type { Strays } from "./strays.js";
import type { InEveryElement, Inside } from "./written.js";

type FieldClaims<T extends Layout, W, K> = K extends string
  ? `${K}.${ClaimsIn<AsKnown<T, Part<T, K>>, Inside<T, W, K>>}`
  : never;

type Claimed<T extends Layout> = KindOf<T> extends "struct" ? Needed<T> : KeysOf<T>;

/** The fields that have no parts: `Struct<{ n: U8; at: Point }>` → `"n"`. */
type Leaves<T extends Layout, K = Claimed<T>> = K extends string
  ? Kinds<AsKnown<T, Part<T, K>>> extends "slot"
    ? K
    : never
  : never;

/**
 * The fields that are written whole are claimed in one step, so that the cost does not grow with them.
 * A leaf claims a literal, since the compiler pays for each pattern that it compares.
 */
type StructClaims<T extends Layout, W> =
  `${W & Leaves<T>}.` | `${W & Without<Claimed<T>, Leaves<T>>}.${string}` | FieldClaims<T, W, Heads<W> & Claimed<T>>;

type ElementClaims<T extends Layout, W, K> = K extends string
  ? `${SortKey<K>}.${ClaimsIn<AsKnown<T, Part<T, K>>, Inside<T, W, K>>}`
  : never;

/** Each piece claims as far as its neighbours carry it, so that `0 | 1` and `"0..2"` claim the same. */
type RunClaims<Pieces, P = Pieces> = P extends string
  ? Between<SortKey<Start<P>>, SortKey<Reach<Pieces, End<P>>>>
  : never;

type ArrayClaims<T extends Layout, W, Done = Complete<T, W, Begun<W>>> =
  | RunClaims<Singles<W> | Spans<W> | Done>
  | ElementClaims<T, W, Without<Begun<W>, Done>>
  | ([InEveryElement<T, W>] extends [never] ? never : `*.${ClaimsIn<ElementOf<T>, InEveryElement<T, W>>}`);

/** `Line`, `"a" | "b.x"` → `` `a.${string}` | "b.x." ``. */
type ClaimsIn<T extends Layout, W> =
  IsNever<Missing<T, W>> extends true ? string : KindOf<T> extends "array" ? ArrayClaims<T, W> : StructClaims<T, W>;

type StrayClaims<T extends Layout, W> = IsNever<Strays<T, W>> extends true ? never : Box<Strays<T, W>>;

type ClaimsOf<T extends Layout, Idx, W> =
  IsNever<Missing<T, W>> extends true
    ? unknown
    : ClaimsIn<T, W> | StrayClaims<T, W> | (IsKnown<T, Idx> extends true ? never : Box<OpenMembers<T, Idx>>);

type Settled<T extends Layout, Idx, W = SetOf<T, Idx>> =
  IsKnown<T, Missing<T, W> | (string extends W ? never : Strays<T, W>)> extends true
    ? ClaimsOf<T, Idx, W>
    : Verbatim<Idx>;

/** While the claims wait for a type parameter, such as the layout, nothing is known of any member. */
type Verbatim<Idx> = Unless<string extends Idx ? false : true, unknown> | Box<Idx>;

/**
 * A member that names nothing, or that is a type parameter, is claimed verbatim, in a `Box`. Only
 * `Init` meets that claim, or a state with the same member, so that nothing derived from it is wrong.
 * The arguments are inferred anew, which keeps the compiler out of the calculus when it measures variance.
 */
export type Claims<T extends Layout, Idx extends Key> = ([T, T, Box<Idx>] extends [
  infer Now,
  infer Known extends Layout,
  Box<infer Members>,
]
  ? { type: unknown extends Now ? Verbatim<Idx> : Settled<Known, Members> }
  : never)["type"];
