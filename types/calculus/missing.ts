// What is not written. It also understands a set that a user spelled in another way than the library would.
import type { Largest } from "../arithmetic/decimal.js";
import type { Surely } from "../arithmetic/generic.js";
import type { Gaps, Singles, Spans } from "../arithmetic/ranges.js";
import type { Heads, IsLiteral, IsNever, Without } from "../arithmetic/sets.js";
import type { ElementOf, KeysOf, KindOf, LimitOf } from "../layouts/anatomy.js";
import type { Layout } from "../layouts/layout.js";
import type { Needed, NeedsNothing } from "./needs.js";
import type { AsKnown, Part } from "./parts.js";
import type { ElementPaths, InEveryElement, Inside } from "./written.js";

type MissingInPart<T extends Layout, W, K extends string> = Missing<AsKnown<T, Part<T, K>>, Inside<T, W, K>>;

type MissingInParts<T extends Layout, W, K> = K extends string
  ? IsLiteral<K> extends true
    ? `.${K}${MissingInPart<T, W, K>}`
    : ""
  : never;

/** The parts among `K` that lack nothing: `Line`, `"a.x" | "a.y" | "b.x"`, `"a" | "b"` → `"a"`. */
export type Complete<T extends Layout, W, K> = K extends string
  ? IsNever<MissingInPart<T, W, K>> extends true
    ? K
    : never
  : never;

/** The elements in which only some slots are named: `"0..3" | "5.x"` → `"5"`. */
export type Begun<W> = Heads<ElementPaths<W>>;

/** A table that the compiler fills once for each layout, so that a state pays only for the fields that it has begun. */
type Untouched<T extends Layout> = { [K in Needed<T>]: MissingInParts<T, never, K> };

type MissingInStruct<T extends Layout, W, Touched = W | Heads<W>> =
  | MissingInParts<T, W, Heads<W> & KeysOf<T>>
  | (Surely<T, Needed<T>, Touched> extends true
      ? never
      : Untouched<T>[Without<Needed<T>, Touched & Needed<T>> & Needed<T>]);

type NamedGap<Gap, Rest extends string> = Gap extends [infer Low extends string, infer High extends string]
  ? `.${Low}..${High extends Largest ? "length" : High}${Rest}`
  : never;

type MissingInArray<T extends Layout, W> =
  | MissingInParts<T, W, Begun<W>>
  | NamedGap<
      Gaps<Singles<W> | Spans<W> | Begun<W>, LimitOf<T>>,
      [InEveryElement<T, W>] extends [never] ? "" : Missing<ElementOf<T>, InEveryElement<T, W>>
    >;

type MissingInUnion<T extends Layout, W> =
  IsNever<Complete<T, W, KeysOf<T> & (W | Heads<W>)>> extends true
    ? [Heads<W>] extends [never]
      ? ""
      : MissingInParts<T, W, Heads<W>>
    : never;

/** The deepest unwritten slots, with `""` for the layout itself: `Line`, `"a" | "b.x"` → `".b.y"`. */
export type Missing<T extends Layout, W> = string extends W
  ? never
  : NeedsNothing<T> extends true
    ? never
    : KindOf<T> extends "struct"
      ? MissingInStruct<T, W>
      : KindOf<T> extends "array"
        ? MissingInArray<T, W>
        : KindOf<T> extends "union"
          ? MissingInUnion<T, W>
          : "";

/** A segment that is no literal may be any part, so it is written only if all are. */
type InsideAny<T extends Layout, W, K extends string> =
  IsLiteral<K> extends true ? Inside<T, W, K> : Inside<T, IsNever<Missing<T, W>> extends true ? string : never, "0">;

/** What is written in the part at a path: `"a.b.x" | "c"`, `"a.b"` → `"x"`. */
export type WrittenAt<T extends Layout, W, Path extends string> = Path extends `${infer Head}.${infer Rest}`
  ? WrittenAt<Part<T, Head>, InsideAny<T, W, Head>, Rest>
  : InsideAny<T, W, Path>;
