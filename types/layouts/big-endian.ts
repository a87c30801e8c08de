import type { Input, Layout, shape, Traits, Value } from "./layout.js";
import type { Named, NameOf } from "./scalars.js";

/** A part of a big-endian layout. `Scalar<"u32">` gives `BigEndian<Scalar<"u32">>`, and a byte stays as it is. */
type Reversed<T> = T extends Named<"u8" | "i8"> ? T : T extends Layout ? BigEndian<T> : never;

/** What a shape says of its insides. `{ kind: "array"; element: U32; length: 3 }` gives `{ element: BigEndian<U32>; length: 3 }`. */
type Insides<S> = {
  readonly [K in keyof S as Exclude<K, "kind" | "name" | "value" | "input" | "traits" | "of">]: K extends
    "parts" | "fields"
    ? { readonly [Name in keyof S[K]]: Reversed<S[K][Name]> }
    : K extends "element" | "inner" | "core"
      ? Reversed<S[K]>
      : S[K];
};

/** The type of `bigEndian(T)`. */
export interface BigEndian<T extends Layout> extends Layout {
  // Spelled out, so that generic code sees the value of `T`.
  readonly [shape]: {
    readonly kind: T[typeof shape]["kind"];
    readonly name: `bigEndian(${NameOf<T>})`;
    readonly value: Value<T>;
    readonly input: Input<T>;
    readonly traits: Traits<T>;
    readonly of: T;
  } & Insides<T[typeof shape]>;
}
