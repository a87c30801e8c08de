// What is not written. It is worked out only for a read, never for a write, and it also understands
// a set that a user spelled in another way than the library would.
import type { ElementOf, KeysOf, KindOf, LimitOf, RequiredOf } from "../layouts/anatomy.js";
import type { Largest } from "../arithmetic/decimal.js";
import type { Layout, Traits } from "../layouts/layout.js";
import type { Part } from "./paths.js";
import type { Gaps, Singles, Spans } from "../arithmetic/ranges.js";
import type { Heads, IsLiteral, Without } from "../arithmetic/sets.js";
import type { ElementPaths, InEveryElement, Inside } from "./written.js";

type MissingInParts<T extends Layout, W, K> = K extends string
  ? IsLiteral<K> extends true
    ? `.${K}${Missing<Part<T, K>, Inside<T, W, K>>}`
    : ""
  : never;

/** The parts among `K` that lack nothing. */
export type Complete<T extends Layout, W, K> = K extends string
  ? [Missing<Part<T, K>, Inside<T, W, K>>] extends [never]
    ? K
    : never
  : never;

/** The elements in which only some slots are named. */
export type Begun<W> = Heads<ElementPaths<W>>;

type NamedGap<Gap, Rest extends string> = Gap extends [infer Low extends string, infer High extends string]
  ? `.${Low}..${High extends Largest ? "length" : High}${Rest}`
  : never;

type MissingInArray<T extends Layout, W> =
  | MissingInParts<T, W, Begun<W>>
  | NamedGap<
      Gaps<Singles<W> | Spans<W> | Begun<W>, LimitOf<T>>,
      [InEveryElement<T, W>] extends [never] ? "" : Missing<ElementOf<T>, InEveryElement<T, W>>
    >;

/** The deepest unwritten slots, each as `".a.b"`; `""` for the layout itself. */
export type Missing<T extends Layout, W> = string extends W
  ? never
  : "write" extends Traits<T>
    ? KindOf<T> extends "struct"
      ? MissingInParts<T, W, Without<RequiredOf<T>, W & RequiredOf<T>>>
      : KindOf<T> extends "array"
        ? MissingInArray<T, W>
        : KindOf<T> extends "union"
          ? [Complete<T, W, KeysOf<T> & (W | Heads<W>)>] extends [never]
            ? [W] extends [never]
              ? ""
              : MissingInParts<T, W, Heads<W>>
            : never
          : ""
    : never;

/** A segment that is no literal may be any part, so it is written only if all are. */
type InsideAny<T extends Layout, W, K extends string> =
  IsLiteral<K> extends true ? Inside<T, W, K> : Inside<T, [Missing<T, W>] extends [never] ? string : never, "0">;

/** What is written in the part at a path. */
export type WrittenAt<T extends Layout, W, Path extends string> = Path extends `${infer Head}.${infer Rest}`
  ? WrittenAt<Part<T, Head>, InsideAny<T, W, Head>, Rest>
  : InsideAny<T, W, Path>;
