import type { Box, IsKnown, Surely } from "../arithmetic/generic.js";
import type { IsNever } from "../arithmetic/sets.js";
import type { Layout, Value } from "../layouts/layout.js";
import type { PartsOf } from "../layouts/anatomy.js";
import type { Key, PartAt } from "./paths.js";

/** `Value<T>[K]`. The `infer` shows the compiler that `K` is a key, and the `object` keeps it from waiting for `K`. */
type Field<T extends Layout, K> = [T, Box<K>] extends [unknown, Box<infer Name extends keyof Value<T>> | object]
  ? Value<T>[Name]
  : never;

/**
 * The value at a path: `Line`, `"a.x"` → `number`. For a `K extends keyof Value<T>` it is `Value<T>[K]`.
 * With no path it is the whole value, which the compiler needs in order to go on after a refused `read()`.
 */
export type ValueAt<T extends Layout, K extends Key> =
  IsKnown<T, K> extends true
    ? Value<IsNever<K> extends true ? T : PartAt<T, K>>
    : Surely<T, K, keyof Value<T> & keyof PartsOf<T>> extends true
      ? Field<T, K>
      : Value<PartAt<T, K>>;
