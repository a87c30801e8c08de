// Paths that no state can prove, since they enter a union, or may enter one or a `maybeUninit`.
import type { IsLiteral, IsNever, Text } from "../arithmetic/sets.js";
import type { CoreOf, IsBound } from "../layouts/anatomy.js";
import type { Layout, Traits } from "../layouts/layout.js";
import type { FractionInPath, UnionField, UnknownPath } from "./messages.js";
import type { Kinds, Part, Walk } from "./parts.js";
import type { Key } from "./paths.js";

type Entering<T extends Layout> = T extends unknown
  ? IsBound<CoreOf<T>> extends true
    ? UnknownPath
    : "union" extends Kinds<CoreOf<T>>
      ? UnionField
      : never
  : never;

type IfOpaque<T extends Layout, Then> = "opaque" extends Traits<T> ? Then : never;

/** `${0.1}` is two segments. That matters only if the path leads somewhere when it is read so. */
type Fraction<T extends Layout, Rest extends string> =
  IsNever<Walk<T, `${number}.${number}${[Rest] extends [never] ? "" : `.${Rest}`}`>> extends true
    ? never
    : IfOpaque<T, FractionInPath>;

type Step<T extends Layout, Head extends string, Rest extends string> =
  IsLiteral<Head> extends true
    ? Along<Part<T, Head>, Rest>
    : Head extends `${number}`
      ? Fraction<T, Rest> | Along<Part<T, Head>, Rest>
      : IfOpaque<T, UnknownPath>;

type Along<T extends Layout, Path extends string> = Path extends unknown
  ? T extends unknown
    ? IsNever<Entering<T>> extends true
      ? Path extends `${infer Head}.${infer Rest}`
        ? Step<T, Head, Rest>
        : Step<T, Path, never>
      : Entering<T>
    : never
  : never;

/** Why a path can have no proof, or `never`: `Struct<{ u: Union<…> }>`, `"u.a"` → `UnionField`. */
export type Hazard<T extends Layout, K extends Key> = K extends number ? Entering<T> : Along<T, Text<K>>;
