// Follows a path through a layout, without regard to what is written.
import type { CoreOf, ElementOf, IsBound, KeysOf, LengthOf, LimitOf, PartsOf } from "../layouts/anatomy.js";
import type { IsIndex, IsLess } from "../arithmetic/decimal.js";
import type { Box, IfGeneric, Once } from "../arithmetic/generic.js";
import type { Layout, shape, Traits } from "../layouts/layout.js";
import type { IndexOutOfBounds, NoParts, ValueAfterPath } from "./messages.js";
import type { IsLiteral, OrElse, Text } from "../arithmetic/sets.js";

export type Key = string | number;

type Kinds<T extends Layout> = T[typeof shape]["kind"];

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
          : Layout;

/** The part that one segment names, or `never`. A segment that is no literal may name any. */
export type Part<T extends Layout, K extends string, Core extends Layout = CoreOf<T>> =
  K extends KeysOf<Core> ? PartsOf<Core>[K] : OtherPart<Core, K>;

type Walk<T extends Layout, Path extends string> = Path extends `${infer Head}.${infer Rest}`
  ? Walk<Part<T, Head>, Rest>
  : Part<T, Path>;

/** The layout at a path, or `never`. A number such as 1.5 spells two segments, but is one key. */
export type PartAt<T extends Layout, K extends Key> =
  K extends KeysOf<T>
    ? PartsOf<T>[`${K}`]
    : K extends number
      ? Part<T, Text<K>>
      : Box<Walk<T, Text<K>>> extends Box<infer P extends Layout>
        ? P
        : never;

type Alternatives<T extends Layout, K extends string> =
  Kinds<T> extends "array" ? (K extends `${number}` ? IndexOutOfBounds<LengthOf<T>> : "0") : OrElse<KeysOf<T>, NoParts>;

/** What may stand in the place of the first segment that names no part. */
type Nearby<
  T extends Layout,
  Path extends string,
  Walked extends string = "",
> = Path extends `${infer Head}.${infer Rest}`
  ? [Part<T, Head>] extends [never]
    ? `${Walked}${Alternatives<CoreOf<T>, Head>}`
    : Nearby<Part<T, Head>, Rest, `${Walked}${Head}.`>
  : `${Walked}${Alternatives<CoreOf<T>, Path>}`;

type Checked<T extends Layout, K extends Key> =
  K extends KeysOf<T>
    ? K
    : [PartAt<T, K>] extends [never]
      ? K extends number
        ? Alternatives<CoreOf<T>, `${K}`>
        : Nearby<T, `${K}`>
      : K;

/**
 * `K` if it is a path, and otherwise the paths next to it, which serve as both the error and the
 * editor's completions. Only the path that was given is walked, so no index is ever enumerated.
 * The branch that is never taken infers a union of keys whole.
 */
export type PathArgument<T extends Layout, K extends Key> = [K] extends [unknown]
  ? Once<K, Checked<T, K> | IfGeneric<Checked<T, K>, K>>
  : K;

/**
 * While a user types `write("`, the call has one argument and so is `write(value)`. This puts the
 * paths next to `V` among that parameter's completions, and never admits `V` itself.
 */
export type UnfinishedPath<T extends Layout, V> = [V, Kinds<T>] extends [
  infer Path extends string,
  "struct" | "array" | "union",
]
  ? [PartAt<T, Path>] extends [never]
    ? Nearby<T, Path>
    : ValueAfterPath
  : never;

type EntersUnionAt<T extends Layout, Head extends string, Rest extends string> = true extends
  IsLiteral<Head> | (Head extends `${number}` ? true : false)
  ? [Rest] extends [never]
    ? false
    : EntersUnion<Part<T, Head>, Rest>
  : "opaque" extends Traits<T>
    ? true
    : false;

/** Whether a path may lead into a field of a union. Where the part is unknown, any union within counts. */
export type EntersUnion<T extends Layout, Path extends string> = T extends unknown
  ? "union" extends Kinds<CoreOf<T>>
    ? true
    : Path extends `${infer Head}.${infer Rest}`
      ? EntersUnionAt<T, Head, Rest>
      : EntersUnionAt<T, Path, never>
  : never;
