import type { NamedLayouts } from "./layout.js";
import type { Union } from "./place-layouts.js";
import type { Struct, StructFields } from "./struct.js";

// The brand is optional, so that a layout without a name passes for one with any, and the other way round.
export declare const cName: unique symbol;

/** The type of `struct(F, { name: Name })`. */
export interface NamedStruct<Name extends string, in out F extends StructFields<F>> extends Struct<F> {
  readonly [cName]?: Name;
}

/** The type of `union(F, { name: Name })`. */
export interface NamedUnion<Name extends string, in out F extends NamedLayouts<F>> extends Union<F> {
  readonly [cName]?: Name;
}

/** Only a literal name tells two layouts apart: `"stat"` gives `NamedStruct<"stat", F>`, and `string` gives `Struct<F>`. */
export type StructCalled<Name extends string, F extends StructFields<F>> = string extends Name
  ? Struct<F>
  : NamedStruct<Name, F>;

export type UnionCalled<Name extends string, F extends NamedLayouts<F>> = string extends Name
  ? Union<F>
  : NamedUnion<Name, F>;
