// Follows a path through a layout, without regard to what is written.
import type { IsIndex, IsLess } from "../arithmetic/decimal.js";
import type { Box, IsKnown, Surely } from "../arithmetic/generic.js";
import type { IsLiteral, Text } from "../arithmetic/sets.js";
import type { CoreOf, ElementOf, IsBound, KeysOf, LimitOf, PartsOf } from "../layouts/anatomy.js";
import type { Layout, shape } from "../layouts/layout.js";

export type Kinds<T extends Layout> = T[typeof shape]["kind"];

type OtherPart<T extends Layout, K extends string> =
  Kinds<T> extends "array"
    ? IsIndex<K> extends true
      ? IsLess<K, LimitOf<T>> extends true
        ? ElementOf<T>
        : never
      : IsLiteral<K> extends true
        ? never
        : K extends `${number}`
          ? ElementOf<T>
          : Layout
    : Kinds<T> extends "slot"
      ? never
      : IsBound<T> extends true
        ? Layout
        : IsLiteral<K> extends true
          ? never
          : [K, KeysOf<T> & K] extends [`${number}`, never]
            ? never
            : Layout;

/** The part that one segment names: `Point`, `"x"` → `F32`; `"z"` → `never`. A segment that is no literal may name any. */
export type Part<T extends Layout, K extends string, Core extends Layout = CoreOf<T>> =
  K extends KeysOf<Core> ? PartsOf<Core>[K] : OtherPart<Core, K>;

type Descend<T extends Layout, Path extends string> = Path extends `${infer Head}.${infer Rest}`
  ? Descend<Part<T, Head>, Rest>
  : Part<T, Path>;

/** `Found`, where the compiler cannot see that it is a layout. Unlike `Extract`, it does not wait for a type parameter. */
export type AsLayout<Found> = Box<Found> extends Box<infer P extends Layout> ? P : Layout;

/** The part at a path: `Line`, `"a.x"` → `F32`. A number such as 1.5 spells two segments, but is one key. */
export type Walk<T extends Layout, K extends string | number> = K extends number
  ? Part<T, Text<K>>
  : AsLayout<Descend<T, Text<K>>>;

/** Whether a path names no part. `[…] extends [never]` would wait where the part is a type parameter. */
export type LeadsNowhere<T extends Layout, K extends string | number> = Surely<T, Walk<T, K>, never>;

/** A part that is a type parameter counts as `Layout`: one slot, which needs a write. */
export type AsKnown<Whole, P extends Layout> = IsKnown<Whole, P> extends true ? P : Layout;
