// The wording of compile errors. Each stands as the type of a parameter that no argument fits.

/** `Slot` is `".a.b"`, or `""` for the whole. */
export type SlotName<Slot> = Slot extends `.${infer Path}` ? Path : "the whole value";

export type IndexOutOfBounds<N extends number> = number extends N
  ? "<a whole number, 0 or more>"
  : `<an index below ${N}>`;
export type NoParts = "<nothing: this slot has no parts>";
export type ValueAfterPath = "<a value must follow the path>";
export type BadBound<N extends number> = number extends N
  ? "bounds are whole numbers, with start <= end"
  : `bounds are whole numbers, with start <= end <= ${N}`;
export type WrongLength<N extends number, Found extends number> = `expected ${N} elements, found ${Found}`;
export type UnionField = "a union has no active field: use unsafeRead, or variants";
export type MixedLayouts = "a place of one layout: give places of several the type Init<A | B>";
export type NotAnArray = "this needs an array layout";
export type NotAStruct = "this needs a struct or a tuple layout";
export type NoSuchField<Name extends string> = `no such field: ${Name}`;
export type NotPlainNumbers = "view() needs an array of plain numbers";
export type HoldsBoxed = "a boxed value has no bytes";
export type OtherLoan = "the proof from this loan's own slot";
export type NotUniqueSymbol = "the key must be a unique symbol: const KEY = Symbol()";
