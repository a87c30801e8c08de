import type { IfGeneric } from "../arithmetic/generic.js";
import type { ElementOf, FieldsOf, IsNumbered, KindOf, PartsOf } from "./anatomy.js";
import type { ArrayOf } from "./array.js";
import type { Input, Layout, shape, Traits, Value } from "./layout.js";
import type { Struct } from "./struct.js";

/** The type of `flexible(T, CountPath)`. */
export interface Flexible<T extends Layout, CountPath extends string = never> extends Layout {
  readonly [shape]: {
    readonly kind: "array";
    readonly element: T;
    readonly length: number;
    readonly numbered: true;
    readonly countPath: CountPath;
    readonly value: Value<T>[];
    readonly input: Input<ArrayOf<T, number>>;
    readonly traits: "unsized" | "checked" | Traits<T>;
  };
}

/** The field that counts a tail. It must hold the tail's length, so that zero is not known to suit it. */
export interface Count<T extends Layout> extends Layout {
  readonly [shape]: {
    readonly kind: "slot";
    readonly value: Value<T>;
    readonly input: Input<T>;
    readonly traits: Traits<T> | "nonzero";
  } & Pick<T[typeof shape], keyof T[typeof shape] & "bits">;
}

/** `{ n: U8; items: Flexible<U8, "n"> }` gives `"n"`. */
type CountPathIn<Field> = Field extends { readonly [shape]: { readonly countPath: infer Path } } ? Path : never;

/** What is left of a path within the field `K`: `"head.len"` gives `"len"` for `head`, and `"n"` gives `""` for `n`. */
type PathWithin<Path, K extends string> = string extends Path
  ? string
  : Path extends K
    ? ""
    : Path extends `${K}.${infer Rest}`
      ? Rest
      : never;

/** `Struct<{ n: U8 }>` gives `Struct<{ n: Count<U8> }>` for the path `"n"`. One that is only a `string` marks every slot. */
type Counted<T extends Layout, Path> = [Path] extends [never]
  ? T
  : [KindOf<T>, IsNumbered<T>] extends ["struct", false]
    ? Struct<{ [K in keyof FieldsOf<T>]: Counted<PartsOf<T>[K & string], PathWithin<Path, K & string>> }>
    : KindOf<T> extends "slot"
      ? Count<T>
      : T;

/** `Flexible<U8>` gives `ArrayOf<U8, N>`. Any other field may hold the count. */
type SizedField<T extends Layout, N extends number, Path> = T extends {
  readonly [shape]: { readonly countPath: unknown };
}
  ? ArrayOf<ElementOf<T>, N>
  : Counted<T, Path>;

/** `{ n: U8; items: Flexible<U8, "n"> }` becomes `{ n: Count<U8>; items: ArrayOf<U8, N> }`. */
type Resized<T extends Layout, N extends number> = T extends {
  readonly [shape]: { readonly fields: unknown };
}
  ? Struct<{
      [K in keyof FieldsOf<T>]: SizedField<
        PartsOf<T>[K & string],
        N,
        PathWithin<CountPathIn<PartsOf<T>[keyof PartsOf<T>]>, K & string>
      >;
    }>
  : Layout;

declare const tailLength: unique symbol;

/** The type of `withLength(T, N)`. As with an array, one of a literal length passes for one of the length `number`. */
export interface WithLength<in out T extends Layout, out N extends number> extends Layout {
  readonly [shape]: Resized<T, N>[typeof shape];
  /** The compiler cannot see `N` through the shape. This is optional, so that the `Struct` of the same fields passes too. */
  readonly [tailLength]?: N;
}

/** To intersect with an argument's type: `unknown` if its layout may have a flexible tail, and an error for `U8`. */
export type HasTail<T extends Layout> = [
  | ("unsized" extends Traits<T> ? unknown : "withLength needs a struct that ends in flexible(…)")
  | IfGeneric<Traits<T>, unknown>,
][0];

/** To intersect with an argument's type: an error for `UnsizedCString`, and `unknown` for `CString` or `Layout`. */
export type Sized<T extends Layout> = [
  | (string extends Traits<T>
      ? unknown
      : "unsized" extends Traits<T>
        ? "this layout has no length yet: use withLength(layout, n) or cstring(n)"
        : unknown)
  | IfGeneric<Traits<T>, unknown>,
][0];
