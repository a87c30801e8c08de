// Paths as arguments: what one leads to, and what to offer for one that leads nowhere.
import type { Named, Staged } from "../arithmetic/generic.js";
import type { IsNever, IsUnion, OrElse, Text } from "../arithmetic/sets.js";
import type { CoreOf, KeysOf, LengthOf, PartsOf } from "../layouts/anatomy.js";
import type { Layout } from "../layouts/layout.js";
import type { BitAt, BitsOf } from "./bit-fields.js";
import type { BitFieldIsNoPart, IndexOutOfBounds, NoParts, ValueAfterPath } from "./messages.js";
import type { Kinds, LeadsNowhere, Part, Walk } from "./parts.js";

export type Key = string | number;

/** The keys that need no walk. An index signature has none, since its `string` also matches a dotted path. */
export type OwnKeys<T> = string extends KeysOf<T> ? never : Exclude<KeysOf<T>, `${string}.${string}`>;

type LayoutAt<T extends Layout, K extends Key> =
  K extends OwnKeys<T> ? PartsOf<T>[`${K}`] : LeadsNowhere<T, K> extends true ? BitAt<T, Text<K>>["field"] : Walk<T, K>;

/** The layout of the part or bit-field at a path: `Line`, `"a.x"` → `Scalar<"f32">`. */
export type PartAt<T extends Layout, K extends Key> = Named<LayoutAt<T, K>>;

type Alternatives<T extends Layout, K extends string> =
  Kinds<T> extends "array"
    ? K extends `${number}`
      ? IndexOutOfBounds<LengthOf<T>>
      : "0"
    : IsNever<BitsOf<T>> extends true
      ? OrElse<KeysOf<T>, NoParts>
      : K extends keyof BitsOf<T>
        ? BitFieldIsNoPart
        : keyof BitsOf<T> & string;

/** What may stand in the place of the first segment that names no part: `Line`, `"a.z"` → `"a.x" | "a.y"`. */
type Nearby<
  T extends Layout,
  Path extends string,
  Walked extends string = "",
> = Path extends `${infer Head}.${infer Rest}`
  ? LeadsNowhere<T, Head> extends true
    ? `${Walked}${Alternatives<CoreOf<T>, Head>}`
    : Nearby<Part<T, Head>, Rest, `${Walked}${Head}.`>
  : `${Walked}${Alternatives<CoreOf<T>, Path>}`;

/** `"pts[0].x"` → `"pts.0.x"`. */
type Dotted<Path extends string> = Path extends `${infer Before}[${infer Index}]${infer After}`
  ? Dotted<`${Before}${Before extends "" ? "" : "."}${Index}${After}`>
  : Path;

type Offered<T extends Layout, K extends Key> = K extends number
  ? Alternatives<CoreOf<T>, `${K}`>
  : K extends `${string}[${string}]${string}`
    ? CheckedSlot<T, Dotted<K>>
    : Nearby<T, `${K}`>;

/**
 * What to offer for `K`, one of the keys `All`. Beside other keys it gets nothing: a caller who stated them
 * could pass the offer, with a value or a proof that suits only the others.
 */
export type Suggested<T extends Layout, K extends Key, All> = IsUnion<All> extends false ? Offered<T, K> : never;

type CheckedPart<T extends Layout, K extends Key, All = K> =
  K extends OwnKeys<T> ? K : LeadsNowhere<T, K> extends true ? Suggested<T, K, All> : K;

type CheckedSlot<T extends Layout, K extends Key, All = K> =
  K extends OwnKeys<T> ? K : IsNever<BitAt<T, Text<K>>> extends true ? CheckedPart<T, K, All> : K;

/**
 * `Checked` is `K` if that is a path, and otherwise the paths next to it, which serve as both the
 * error and the editor's completions. Only the path that was given is walked, so no index is ever
 * enumerated. The branch that is never taken infers a union of keys whole.
 */
type KeyArgument<K, Checked> = [K] extends [unknown] ? Checked : K;

type FirstSteps<T extends Layout> = Kinds<T> extends "array" ? number : KeysOf<T>;

/** A path to a part. */
export type PathArgument<T extends Layout, K extends Key> = KeyArgument<
  K,
  Staged<CheckedPart<T, K>, CheckedPart<T, K>, K>
>;

/** A path to a part or a bit-field. While `K` is `never`, the editor shows the paths of one segment. */
export type SlotArgument<T extends Layout, K extends Key> = KeyArgument<
  K,
  Staged<CheckedSlot<T, K>, [K] extends [never] ? FirstSteps<T> : CheckedSlot<T, K>, K>
>;

/**
 * While a user types `write("`, the call has one argument and so is `write(value)`. This puts the
 * paths next to `V` among that parameter's completions, and never admits `V` itself.
 */
export type UnfinishedPath<T extends Layout, V> = [V, Kinds<T>] extends [
  infer Path extends string,
  "struct" | "array" | "union",
]
  ? IsNever<LayoutAt<T, Path>> extends true
    ? Nearby<T, Path>
    : ValueAfterPath
  : never;
