// What is written in a layout, as a set `W` of paths and ranges relative to it: `never` for nothing
// and `string` for everything.
import type { ElementOf, InnerOf, KindOf, LimitOf } from "../layouts/anatomy.js";
import type { Largest } from "../arithmetic/decimal.js";
import type { Covers, Surely } from "../arithmetic/generic.js";
import type { Layout, Trait, Traits } from "../layouts/layout.js";
import type { Needed } from "./needs.js";
import type { AsKnown, Part } from "./parts.js";
import type { AddIndex, AddRange, Containing, Piece, RemoveIndex } from "../arithmetic/ranges.js";
import type { After, Heads, IsLiteral, IsNever, Without } from "../arithmetic/sets.js";

/** The members of `W` within the part `K`: `"a.x" | "b"`, `"a"` → `"a.x"`. */
type Within<W, K extends string> = W & `${K}.${string}`;

/** In an array, `"3..7"` starts like a path into element 3, and is none: `"3..7" | "8.x"` → `"8.x"`. */
export type ElementPaths<W> = Without<W & `${string}.${string}`, W & `${bigint}..${string}`>;

/** `"2.x" | "2..5" | "7"`, `"2"` → `"2..5" | "7"`. Most sets have nothing in the element, and stay as they are. */
type OutsideElement<W, K extends string, Near = Within<W, K>> = [Near] extends [never]
  ? W
  : Without<W, ElementPaths<Near>>;

/** What is written in every element, as `zeroed` spells it: `"0..8.x"` → `"x"`. */
export type InEveryElement<T, W> = After<W, `0..${LimitOf<T>}.`>;

/** Nothing is ever known of the inside of a `maybeUninit`. */
type HidesState<T extends Layout> = IsNever<InnerOf<T>> extends true ? false : true;

/** What is written in the part `K`, which is one literal segment: `"a.x" | "b"`, `"a"` → `"x"`; `"b"` → `string`. */
export type Inside<T extends Layout, W, K extends string> =
  HidesState<T> extends true
    ? never
    : K extends W
      ? string
      : KindOf<T> extends "array"
        ? [After<ElementPaths<W>, `${K}.`>] extends [never]
          ? [Containing<W, K>] extends [never]
            ? InEveryElement<T, W>
            : string
          : After<ElementPaths<W>, `${K}.`> | InEveryElement<T, W>
        : After<W, `${K}.`>;

type Collapsed<T, W> = Piece<"0", LimitOf<T>> extends W ? string : W;

/** A field named "" would make an element's path look like a range. */
type InElement<K extends string, Sub extends string> = `${K}.${Without<Sub, Sub & `.${string}`>}`;

/** `W` of a struct with the fields `K` written whole: `"a.x" | "b"`, `"a"` → `"a" | "b"`. */
export type FinishFields<T extends Layout, W, K extends string> =
  KindOf<T> extends "struct"
    ? Covers<W | K, Needed<T>> extends true
      ? string
      : Without<W, Within<W, K & Heads<W>>> | K
    : W;

/** `W` with the part `K` written whole: `"0..3"`, `"3"` → `"0..4"`. With all parts written it collapses to `string`. */
export type Finish<T extends Layout, W, K extends string> = string extends W
  ? string
  : KindOf<T> extends "array"
    ? Collapsed<T, AddIndex<OutsideElement<W, K>, K>>
    : KindOf<T> extends "union"
      ? string
      : FinishFields<T, W, K>;

/** `W` with the part `K` in the state `Sub`: `"a.x"`, `"a"`, `"x" | "y"` → `"a.x" | "a.y"`. */
type Put<T extends Layout, W, K extends string, Sub> = string extends Sub
  ? Finish<T, W, K>
  : KindOf<T> extends "struct" | "union"
    ? Without<W, Within<W, K>> | `${K}.${Sub & string}`
    : KindOf<T> extends "array"
      ? OutsideElement<W, K> | InElement<K, Sub & string>
      : W;

/** `W` with the part at a literal path raised to the state `Sub`: `Line`, `"a.x"`, `"a.y"`, `string` → `"a"`. */
export type Raise<T extends Layout, W, Path extends string, Sub> = string extends W
  ? string
  : Path extends `${infer Head}.${infer Rest}`
    ? Put<T, W, Head, Raise<Part<T, Head>, Inside<T, W, Head>, Rest, Sub>>
    : Put<T, W, Path, Sub>;

/** The paths that a range makes needless: `"1.x" | "5.x"`, `"0..3"` → `"1.x"`. */
type Superseded<W, Range, Index = Heads<ElementPaths<W>>> = Index extends string
  ? [Containing<Range, Index>] extends [never]
    ? never
    : Within<ElementPaths<W>, Index>
  : never;

/** `W` of an array with the elements `Low..High` written: `"1.x" | "3"`, `"0"`, `"3"` → `"0..4"`. */
export type Fill<T extends Layout, W, Low extends string, High extends string> = string extends W
  ? string
  : KindOf<T> extends "array"
    ? Low extends High
      ? W
      : Collapsed<T, AddRange<Without<W, Superseded<W, `${Low}..${High}`>>, Low, High>>
    : W;

type KnownRequired<T extends Layout> = IsLiteral<Needed<T>> extends true ? Needed<T> : never;

/** Everything, spelled part by part, so that one part can be removed: `Point`, `string` → `"x" | "y"`. */
type Spelled<T extends Layout, W> = string extends W
  ? KindOf<T> extends "struct"
    ? KnownRequired<T>
    : LimitOf<T> extends Largest
      ? never
      : Piece<"0", LimitOf<T>>
  : W;

/** `W` with the part `K` lowered to the state `Sub`: `"0..3"`, `"1"`, `"x"` → `"0" | "1.x" | "2"`. */
type Cut<T extends Layout, W, K extends string, Sub> =
  KindOf<T> extends "array"
    ? | RemoveIndex<Without<W, Within<ElementPaths<W>, K> | Within<W, `0..${LimitOf<T>}`>>, K>
      | InElement<K, Sub & string>
    : KindOf<T> extends "struct"
      ? Without<W, K | Within<W, K>> | `${K}.${Sub & string}`
      : never;

/**
 * `W` with the part at a path unwritten: `Line`, `string`, `"a.x"` → `"a.y" | "b"`. A segment that is no
 * literal may be any part, so all of them go.
 */
export type Lower<T extends Layout, W, Path extends string> = Path extends `${infer Head}.${infer Rest}`
  ? IsLiteral<Head> extends true
    ? Cut<T, Spelled<T, W>, Head, Lower<Part<T, Head>, Inside<T, W, Head>, Rest>>
    : never
  : IsLiteral<Path> extends true
    ? Cut<T, Spelled<T, W>, Path, never>
    : never;

type ZeroedParts<T extends Layout, K> = K extends string
  ? string extends ZeroedIn<AsKnown<T, Part<T, K>>>
    ? K
    : `${K}.${ZeroedIn<AsKnown<T, Part<T, K>>> & string}`
  : never;

/** What counts as written when every byte is 0: `Struct<{ n: U8; id: NonZero<U8> }>` → `"n"`. */
export type ZeroedIn<T extends Layout> =
  Surely<T, Traits<T>, Exclude<Trait, "nonzero">> extends true
    ? string
    : KindOf<T> extends "struct"
      ? ZeroedParts<T, KnownRequired<T>>
      : KindOf<T> extends "array"
        ? LimitOf<T> extends Largest
          ? never
          : `0..${LimitOf<T>}.${ZeroedIn<AsKnown<T, ElementOf<T>>> & string}`
        : never;
