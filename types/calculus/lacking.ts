// The slots that a read needs and a place lacks. A union of states lacks what any of them does.
import type { IsLiteral, OrElse, Text } from "../arithmetic/sets.js";
import type { Layout } from "../layouts/layout.js";
import type { BitAt } from "./bit-fields.js";
import type { Missing, WrittenAt } from "./missing.js";
import type { LeadsNowhere, Walk } from "./parts.js";
import type { Key } from "./paths.js";
import type { Holds, Of } from "./phantoms.js";
import type { SetOf } from "./spelling.js";

/** `Partial<Line, "a" | "b.x">` → `".b.y"`. */
export type Lacking<S> = S extends Of<infer T> & Holds<infer Idx> ? Missing<T, SetOf<T, Idx>> : never;

type MissingAtPart<
  T extends Layout,
  W,
  Path extends string,
  Below extends string = Missing<Walk<T, Path>, WrittenAt<T, W, Path>>,
> = [Below] extends [never]
  ? never
  : IsLiteral<Path> extends true
    ? `.${Path}${Below}`
    : OrElse<Missing<T, W>, `.${Path}${Below}`>;

type MissingInUnit<T extends Layout, W, Unit> = Unit extends `.${infer Path}`
  ? MissingAtPart<T, W, Path>
  : Missing<T, W>;

/** A bit-field needs its unit: `Tcp`, `"port"`, `"flags.syn"` → `".flags"`. */
export type MissingAt<T extends Layout, W, K extends Key> = K extends unknown
  ? LeadsNowhere<T, K> extends true
    ? MissingInUnit<T, W, BitAt<T, Text<K>>["unit"]>
    : MissingAtPart<T, W, Text<K>>
  : never;

/** `Partial<Line, "b.x">`, `"b"` → `".b.y"`. */
export type LackingAt<S, T extends Layout, K extends Key> =
  S extends Holds<infer Idx> ? MissingAt<T, SetOf<T, Idx>, K> : never;
