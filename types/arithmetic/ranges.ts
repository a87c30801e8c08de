// Sets of array indices, as unions of pieces: a lone index `"3"` or a half-open range `"0..500"`.
import type { AtLeast, Below, IsLess, Least, Predecessor, SortKey, Successor } from "./decimal.js";
import type { IsNever, OrElse, Without } from "./sets.js";

/** More would not fit in an error message. */
type GapsNamed = 6;

export type Singles<Set> = Set & `${bigint}`;
export type Spans<Set> = Set & `${bigint}..${bigint}`;

/** `"3..7"` → `"3"` and `"7"`; `"3"` → `"3"` and `"4"`. */
export type Start<Piece> = Piece extends `${infer Low}..${string}` ? Low : Piece & string;
export type End<Piece> = Piece extends `${string}..${infer High}` ? High : Successor<Piece & string>;

/** `"3"`, `"7"` → `"3..7"`; `"3"`, `"4"` → `"3"`; `"3"`, `"3"` → `never`. */
export type Piece<Low extends string, High extends string> = Low extends High
  ? never
  : High extends Successor<Low>
    ? Low
    : `${Low}..${High}`;

/** `"3..12"` → `"03..112"`. A conditional type of its own, so that the compiler works it out once for each piece. */
type Bounds<P> = P extends unknown ? `${SortKey<Start<P>>}..${SortKey<End<P>>}` : never;

type Matching<Pieces, Pattern> = Pieces extends unknown ? (Bounds<Pieces> extends Pattern ? Pieces : never) : never;

type MatchingBoth<Pieces, A, B> = Pieces extends unknown
  ? Bounds<Pieces> extends A
    ? Bounds<Pieces> extends B
      ? Pieces
      : never
    : never
  : never;

type StartsBelow<N extends string> = Below<SortKey<N>>;
type EndsFrom<N extends string> = AtLeast<SortKey<N>, `${string}..`>;

/** The pieces that start below `High` and end at `Low` or later: `"0..2" | "5..9"`, `"3"`, `"6"` → `"5..9"`. */
type Reaching<Pieces, Low extends string, High extends string> = [Pieces] extends [never]
  ? never
  : MatchingBoth<Pieces, StartsBelow<High>, EndsFrom<Low>>;

/** The piece that holds an index: `"0..2" | "5..9"`, `"6"` → `"5..9"`. */
export type Containing<Set, Index extends string> =
  (Set & Index) | Reaching<Spans<Set>, Successor<Index>, Successor<Index>>;

/** The pieces that end at `Low` or start at `High`: `"0..2" | "3" | "9"`, `"2"`, `"3"` → `"0..2" | "3"`. */
type Adjacent<Set, Low extends string, High extends string> =
  (Set & (Predecessor<Low> | High)) | (Set & `${bigint}..${Low}`) | (Set & `${High}..${bigint}`);

/** Joins a range with its neighbours until it has none: `"0" | "1"`, `"2"`, `"3"` → `"0..3"`, in two rounds. */
type Join<Set, Low extends string, High extends string, Near = Adjacent<Set, Low, High>> = [Near] extends [never]
  ? Set | Piece<Low, High>
  : Join<Without<Set, Near>, OrElse<Exclude<Start<Near>, High>, Low>, OrElse<Exclude<End<Near>, Low>, High>>;

/** `Set` with one more index: `"0..2" | "3"`, `"2"` → `"0..4"`. Its members that are not pieces pass through. */
export type AddIndex<Set, Index extends string, Near = Adjacent<Set, Index, Successor<Index>>> = [Near] extends [never]
  ? IsNever<Containing<Set, Index>> extends true
    ? Set | Index
    : Set
  : // Pieces never touch, so an index next to one is in none, and no piece has to be compared.
    Join<Set, Index, Successor<Index>, Near>;

type Overlapping<Set, Low extends string, High extends string> = Reaching<
  Singles<Set> | Spans<Set>,
  Successor<Low>,
  High
>;

/** `Set` with a range that is not empty: `"0..5" | "9"`, `"3"`, `"7"` → `"0..7" | "9"`. */
export type AddRange<Set, Low extends string, High extends string, Hit = Overlapping<Set, Low, High>> = Join<
  Without<Set, Hit>,
  OrElse<Start<Matching<Hit, StartsBelow<Low>>>, Low>,
  OrElse<End<Matching<Hit, EndsFrom<High>>>, High>
>;

type Split<P, Index extends string> = P extends unknown
  ? Piece<Start<P>, Index> | Piece<Successor<Index>, End<P>>
  : never;

/** `"0..5"`, `"1"` → `"0" | "2..5"`. */
export type RemoveIndex<Set, Index extends string> =
  Without<Set, Containing<Set, Index>> | Split<Containing<Set, Index>, Index>;

/** The first index from `Index` on that no piece holds: `"0..2" | "2" | "5"`, `"0"` → `"3"`. */
export type Reach<Pieces, Index extends string, Holding = Containing<Pieces, Index>> = [Holding] extends [never]
  ? Index
  : Reach<Pieces, Least<End<Holding>>>;

/** The first few ranges below `Length` that no piece holds: `"2..5"`, `"9"` → `["0", "2"] | ["5", "9"]`. */
export type Gaps<
  Pieces,
  Length extends string,
  From extends string = Reach<Pieces, "0">,
  Found extends unknown[] = [],
> =
  IsLess<From, Length> extends true
    ? Found["length"] extends GapsNamed
      ? Found[number]
      : Least<Start<Without<Pieces, Matching<Pieces, StartsBelow<From>>>> | Length> extends infer To extends string
        ? Gaps<Pieces, Length, Reach<Pieces, To>, [...Found, [From, To]]>
        : never
    : Found[number];
