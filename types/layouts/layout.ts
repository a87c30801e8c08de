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
 * - `checked`: an array, a pointer or a `variants`, whose values are looked through for mistakes.
 * - `unsized`: a length that is still unknown, so that no place can be made.
 */
export type Trait = "write" | "nonzero" | "never" | "niche" | "boxed" | "opaque" | "checked" | "unsized";

export type Traits<T extends Layout> = T[typeof shape]["traits"];

export interface Shape<V> {
  readonly kind: "slot" | "struct" | "array" | "union" | "maybe";
  readonly value: V;
  readonly input: unknown;
  readonly traits: string;
}

export interface Slot<Name, V, In, Has> {
  readonly kind: "slot";
  readonly name: Name;
  readonly value: V;
  readonly input: In;
  readonly traits: Has;
}

/**
 * A description of bytes: their size, their alignment, and which of them are a value of type `V`. Use it as the bound
 * in generic code.
 *
 * @example
 * const twice = <T extends Layout>(layout: T, value: Value<T>) => init(array(layout, 2), [value, value]);
 * twice(u8, 7).read(); // => [ 7, 7 ]
 */
export declare abstract class Layout<V = unknown> {
  // A private member, so that no spread or object literal passes for a layout. Its name is the advice
  // that "missing the following properties" then gives.
  private readonly "a layout: wrap fields in struct(…)": never;
  readonly [shape]: Shape<V>;
}

export type NotALayout = "a layout: wrap fields in struct(…)";

/** No layout is one of these. It only puts its text in an error. */
interface Hint<Text> extends Layout {
  readonly [shape]: Shape<unknown> & { readonly advice: Text };
}

/**
 * `Layout`, as the bound of an argument. For bare fields, the compiler would else only say that it knows no such
 * property. The `[…][0]` keeps this alias out of that message.
 */
export type SomeLayout = [Layout | Hint<NotALayout>][0];

/** `SomeLayout` for a field, where a user of `maybe-uninit/ffi` may also try what only a parameter can be. */
export type SomeField = [Layout | Hint<`${NotALayout}, and use abi.ptr for a func, abi.pointer for a ref`>][0];

/**
 * The JavaScript type that a read of the layout gives.
 *
 * @example
 * const Point = struct({ x: u8, y: u64 });
 * const point: Value<typeof Point> = { x: 1, y: 2n };
 */
export type Value<T extends Layout> = T[typeof shape]["value"];

/**
 * The JavaScript type that a write of the layout takes: every `Value<T>`, and also read-only and typed arrays.
 *
 * @example
 * const Rgb = array(u8, 3);
 * const red: Input<typeof Rgb> = Uint8Array.of(255, 0, 0);
 */
export type Input<T extends Layout> = T[typeof shape]["input"];

export interface NeedsNoWrite extends Layout {
  readonly [shape]: Shape<unknown> & { readonly traits: "boxed" | "opaque" | "checked" };
}

export type Fields = Readonly<Record<string, Layout>>;

/** The bound for a set of fields. Unlike `Fields` it admits an interface, which has no index signature. */
export type NamedLayouts<F> = Fields | (object & Readonly<Record<keyof F, SomeField>>);

/** Fields that an interface or an optional property may declare, as `Fields`. `{ n?: U32 }` gives `{ n: U32 }`. */
export type Present<F> = { [K in keyof F]-?: F[K] };
