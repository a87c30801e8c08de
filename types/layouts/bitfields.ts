import type { Layout, shape, Slot } from "./layout.js";

/** What a path to one bit-field leads to. */
export interface BitField<V> extends Layout {
  readonly [shape]: Slot<"bit-field", V, V, "write">;
}

/** The names whose width is `bool`. `{ syn: Scalar<"bool">; rest: 7 }` gives `"syn"`. */
export type BooleansOf<Widths> = { [K in keyof Widths]: Widths[K] extends number ? never : K }[keyof Widths] & string;

/** `"syn"` gives `boolean` if it is among `Booleans`, and otherwise `number`. */
// Tests `Booleans` first, so that fields without any are numbers even while their names are a type parameter.
type FieldValue<Name, Booleans> = [Booleans] extends [never] ? number : Name extends Booleans ? boolean : number;

/** The type of `bitfields(T, …)`. The fields in `Booleans` have the width `bool`. */
export interface Bitfields<
  T extends Layout,
  Names extends string,
  in out Booleans extends string = never,
> extends Layout {
  readonly [shape]: Slot<
    "bitfields",
    { [K in Names]: FieldValue<K, Booleans> },
    { readonly [K in Names]: FieldValue<K, Booleans> },
    "write"
  > & {
    readonly of: T;
    readonly bits: { readonly [K in Names]: BitField<FieldValue<K, Booleans>> };
  };
}

/** The options of `bitfields`. `Name` is the names of the fields. */
export interface BitfieldOptions<Name extends string = string> {
  /** `"msb"` starts at the highest bit, as protocols are written. The default is `"lsb"`, as gcc packs. */
  readonly order?: "lsb" | "msb";
  /** Shortens the integer to this many bytes, and aligns it to 1, so that the next field can start in the rest. */
  readonly size?: number;
  /** The fields that are signed though the integer is not. */
  readonly signed?: readonly Name[];
}
