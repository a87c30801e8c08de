import type { CoreOf } from "./anatomy.js";
import type { Box } from "./generic.js";
import type { IsUnion } from "./sets.js";
import type { Init, Uninit } from "./place.js";

/** The one phantom property of a layout. */
export declare const shape: unique symbol;

/**
 * What a layout, or something in it, has. They are members of a union, so that a struct gathers
 * them with one indexed access, and the bound `Layout`, with `string`, may have any.
 *
 * - `write`: a slot that needs a write.
 * - `nonzero`: a slot for which zero bytes are not known to be a value.
 * - `never`: a slot that has no value.
 * - `niche`: unused bit patterns, which `option` may take for `null`.
 * - `boxed`: an owned value.
 * - `opaque`: a path that leads into a union or a `maybeUninit`.
 * - `array`: an array, whose literals need their length checked.
 */
export type Trait = "write" | "nonzero" | "never" | "niche" | "boxed" | "opaque" | "array";

export type Traits<T extends Layout> = T[typeof shape]["traits"];

interface Shape<V> {
  readonly kind: "slot" | "struct" | "array" | "union" | "maybe";
  readonly value: V;
  readonly input: unknown;
  readonly traits: string;
}

interface Slot<Name, V, In, Has> {
  readonly kind: "slot";
  readonly name: Name;
  readonly value: V;
  readonly input: In;
  readonly traits: Has;
}

/** The size, alignment and valid bytes of a value of type `V`. The bound for generic code. */
export declare abstract class Layout<V = unknown> {
  // A private member, so that no spread or object literal passes for a layout.
  private readonly layout: never;
  readonly [shape]: Shape<V>;
}

/** The JavaScript type that reading a layout gives. */
export type Value<T extends Layout> = T[typeof shape]["value"];

/** What a write takes: every `Value<T>`, and also read-only and typed arrays. */
export type Input<T extends Layout> = T[typeof shape]["input"];

export interface NeedsNoWrite extends Layout {
  readonly [shape]: Shape<unknown> & { readonly traits: "boxed" | "opaque" | "array" };
}

export type Fields = Readonly<Record<string, Layout>>;

type SmallInteger = "u8" | "u16" | "u32" | "i8" | "i16" | "i32";
type BigInteger = "u64" | "i64" | "u128" | "i128";

interface ScalarValues extends Record<SmallInteger | "f32" | "f64", number>, Record<BigInteger, bigint> {
  bool: boolean;
  char: string;
  unit: undefined;
  never: never;
}

interface ScalarTraits
  extends Record<SmallInteger | BigInteger | "f32" | "f64", "write">, Record<"bool" | "char", "write" | "niche"> {
  unit: never;
  never: "write" | "nonzero" | "never";
}

export type ScalarName = keyof ScalarValues;

/** A built-in layout, by its name. */
export interface Scalar<out Name extends ScalarName> extends Layout {
  readonly [shape]: Slot<Name, ScalarValues[Name], ScalarValues[Name], ScalarTraits[Name]>;
}

interface Named<Name> extends Layout {
  readonly [shape]: Shape<unknown> & { readonly name: Name };
}

export type Integer = Named<SmallInteger | BigInteger | `bigEndian(${SmallInteger | BigInteger})`>;
export type ScalarLike = Named<Exclude<ScalarName, "unit" | "never"> | "nonZero" | "enum">;

type NameOf<T extends Layout> = T[typeof shape] extends { readonly name: infer Name extends string } ? Name : never;

/** The type of `nonZero(T)`. */
export interface NonZero<T extends Layout> extends Layout {
  readonly [shape]: Slot<"nonZero", Value<T>, Value<T>, "write" | "nonzero" | "niche"> & { readonly of: T };
}

/** The type of `bigEndian(T)`. */
export interface BigEndian<T extends Layout> extends Layout {
  readonly [shape]: Slot<`bigEndian(${NameOf<T>})`, Value<T>, Value<T>, Traits<T>> & { readonly of: T };
}

/** The type of `refine(T, …)`. */
export interface Refined<T extends Layout> extends Layout {
  readonly [shape]: Slot<
    "refine",
    Value<T>,
    Input<T>,
    "write" | "nonzero" | (Traits<T> & ("never" | "niche" | "boxed" | "array"))
  > & { readonly inner: T };
}

type ZeroMembers<Members> = { [K in keyof Members]-?: [Members[K]] extends [0 | 0n] ? K : never }[keyof Members];

type EnumZero<Members> = Members extends unknown ? ([ZeroMembers<Members>] extends [never] ? "nonzero" : never) : never;

/** The type of `enumOf(T, Members)`. */
export interface Enum<T extends Layout, Members> extends Layout {
  readonly [shape]: Slot<
    "enum",
    keyof Members & string,
    keyof Members & string,
    "write" | "niche" | EnumZero<Members>
  > & { readonly of: T };
}

/** The type of `bitfields(T, …)`. */
export interface Bitfields<T extends Layout, Names extends string> extends Layout {
  readonly [shape]: Slot<"bitfields", { [K in Names]: number }, { readonly [K in Names]: number }, "write"> & {
    readonly of: T;
  };
}

/** The type of `cstring(n)`. */
export interface CString extends Layout {
  readonly [shape]: Slot<"cstring", string, string, "write">;
}

/** The type of `boxed<V>()`. */
export interface Boxed<in out V> extends Layout {
  readonly [shape]: Slot<"boxed", V, V, "write" | "nonzero" | "boxed">;
}

type PartTraits<F extends Fields> = F extends unknown ? Traits<F[keyof F]> : never;

/** The names of the parts that have a trait. */
type Having<F extends Fields, Trait> = {
  [K in keyof F]-?: Box<Trait> extends Box<Traits<F[K]>> ? `${K & (string | number)}` : never;
}[keyof F];

interface Parts<Kind, F extends Fields, V, In, Has> {
  readonly kind: Kind;
  readonly parts: F;
  /** For a union of field sets, `string`, which no writes by name complete. */
  readonly required: IsUnion<F> extends false ? Having<F, "write"> : string;
  readonly value: V;
  readonly input: In;
  readonly traits: Has;
}

/** The type of `struct(F)`. Invariant, since a struct with more fields has more to write. */
export interface Struct<in out F extends Fields> extends Layout {
  readonly [shape]: Parts<
    "struct",
    F,
    { -readonly [K in keyof F]: Value<F[K]> },
    { readonly [K in keyof F]: Input<F[K]> },
    PartTraits<F>
  >;
}

/** A tuple of unknown length gets a `string` key, which no writes by index complete. */
type Numbered<Items extends readonly Layout[]> = true extends
  IsUnion<Items> | (number extends Items["length"] ? true : false)
  ? { readonly [key: string]: Items[number] }
  : { readonly [K in keyof Items & `${number}`]: Items[K] };

/** The type of `tuple(...Items)`. */
export interface Tuple<in out Items extends readonly Layout[]> extends Layout {
  readonly [shape]: Parts<
    "struct",
    Numbered<Items>,
    { -readonly [K in keyof Items]: Value<Items[K]> },
    { readonly [K in keyof Items]: Input<Items[K]> },
    Traits<Items[number]>
  > & { readonly numbered: true };
}

type TypedArrayOf<V> = ArrayBufferView & ArrayLike<V> & Iterable<V>;

/** The type of `array(T, N)`. */
export interface ArrayOf<T extends Layout, N extends number> extends Layout {
  readonly [shape]: {
    readonly kind: "array";
    readonly element: T;
    readonly length: N;
    readonly numbered: true;
    readonly value: Value<T>[];
    readonly input:
      | readonly Input<T>[]
      | (Value<T> extends number ? TypedArrayOf<number> : Value<T> extends bigint ? TypedArrayOf<bigint> : never);
    // Not `[N] extends [0]`: the compiler would take that as true of a generic `N` when it rules branches out.
    readonly traits: "array" | (N extends 0 ? never : Traits<T>);
  };
}

/** The type of `maybeUninit(T)`. */
export interface MaybeUninit<T extends Layout> extends Layout {
  readonly [shape]: {
    readonly kind: "maybe";
    readonly inner: T;
    readonly core: CoreOf<T>;
    readonly value: Uninit<T>;
    readonly input: Input<T> | Uninit<T>;
    readonly traits: "opaque" | (Traits<T> & ("boxed" | "array"));
  };
}

/** The other fields must be absent, unless every object has them, as it has `constructor`. */
type OneOf<F extends Fields> = {
  [K in keyof F]: { readonly [P in K]: Input<F[K]> } & {
    readonly [P in Exclude<keyof F, K | keyof typeof Object.prototype>]?: never;
  };
}[keyof F];

type IfAllHave<F extends Fields, Trait, Then> = [`${keyof F & (string | number)}`] extends [Having<F, Trait>]
  ? Then
  : never;

/** The type of `union(F)`. */
export interface Union<in out F extends Fields> extends Layout {
  readonly [shape]: {
    readonly kind: "union";
    readonly parts: F;
    readonly value: Init<Union<F>>;
    readonly input: OneOf<F> | Init<Union<F>>;
    readonly traits:
      | "opaque"
      | (PartTraits<F> & "array")
      | IfAllHave<F, "write", "write">
      | IfAllHave<F, "never", "never" | "nonzero">;
  };
}

type CaseInput<Tag, T extends Layout> =
  T extends Scalar<"unit"> ? { readonly tag: Tag; readonly value?: undefined } : never;

/** The type of `variants(T, F)`. Types keep no order of keys, so zero counts only if it suits every payload. */
export interface Variants<T extends Layout, in out F extends Fields> extends Layout {
  readonly [shape]: Slot<
    "variants",
    { [K in keyof F]: { tag: K; value: Value<F[K]> } }[keyof F],
    { [K in keyof F]: { readonly tag: K; readonly value: Input<F[K]> } | CaseInput<K, F[K]> }[keyof F],
    | "write"
    | "niche"
    | (PartTraits<F> & ("nonzero" | "boxed" | "array"))
    | ([keyof F] extends [never] ? "nonzero" : never)
  > & { readonly of: T; readonly cases: F };
}

/** Zero is `null` behind a tag and for `nonZero`. In any other niche it is the payload's own zero. */
type OptionZero<T extends Layout> =
  T extends Named<"nonZero" | "bigEndian(nonZero)"> ? never : "niche" extends Traits<T> ? Traits<T> & "nonzero" : never;

/** The type of `option(T)`. */
export interface Option<T extends Layout> extends Layout {
  readonly [shape]: Slot<
    "option",
    Value<T> | null,
    Input<T> | null,
    "write" | "niche" | OptionZero<T> | (Traits<T> & ("boxed" | "array"))
  > & { readonly inner: T };
}

/** The type of `aligned(T, n)`. */
export interface Aligned<T extends Layout> extends Layout {
  readonly [shape]: T[typeof shape] & { readonly aligned: true };
}
