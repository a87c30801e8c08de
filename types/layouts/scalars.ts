import type { Layout, shape, Shape, Slot, Value } from "./layout.js";

type SmallInteger = "u8" | "u16" | "u32" | "i8" | "i16" | "i32";
type BigInteger = "u64" | "i64" | "u128" | "i128";

interface ScalarValues extends Record<SmallInteger | "f16" | "f32" | "f64", number>, Record<BigInteger, bigint> {
  bool: boolean;
  char: string;
  unit: undefined;
  never: never;
}

interface ScalarTraits
  extends
    Record<SmallInteger | BigInteger | "f16" | "f32" | "f64", "write">,
    Record<"bool" | "char", "write" | "niche"> {
  unit: never;
  never: "write" | "nonzero" | "never";
}

export type ScalarName = keyof ScalarValues;

/** A built-in layout, by its name. */
export interface Scalar<out Name extends ScalarName> extends Layout {
  readonly [shape]: Slot<Name, ScalarValues[Name], ScalarValues[Name], ScalarTraits[Name]>;
}

export interface Named<Name> extends Layout {
  readonly [shape]: Shape<unknown> & { readonly name: Name };
}

/** The layouts that read as an address. Each also has the name of its plain integer, and passes for that. */
export type AddressName = "handle" | "voidPointer" | "functionPointer";

type IntegerName = SmallInteger | BigInteger | AddressName;

export type Integer = Named<IntegerName | `bigEndian(${IntegerName})`>;

/** `Scalar<"u8">` gives `"u8"`. A layout with no name gives its kind, such as `"struct"`. */
export type NameOf<T extends Layout> = T[typeof shape] extends { readonly name: infer Name extends string }
  ? Name
  : T[typeof shape]["kind"];

/** The type of `nonZero(T)`. */
export interface NonZero<T extends Layout> extends Layout {
  readonly [shape]: Slot<"nonZero", Value<T>, Value<T>, "write" | "nonzero" | "niche"> & { readonly of: T };
}
