// The wording of compile errors. Each stands as the type of a parameter that no argument fits.

/** `Slot` is `".a.b"`, or `""` for the whole. */
type SlotName<Slot> = Slot extends `.${infer Path}` ? Path : "the whole value";

/** `".x" | ".y"` → `"unwritten: x" | "unwritten: y"`. */
export type Unwritten<Slots> = `unwritten: ${SlotName<Slots>}`;

type Advice<Writes> = [Writes & `${string}..length${string}`] extends [never]
  ? "write it first. Use the statement write(p, …), or the place that p.write(…) returns: p = p.write(…) keeps the old type"
  : "an array whose length is no literal is completed by fill(f), without bounds";

/**
 * The rest parameter of a read that lacks its proof. An error about `this` would start with the whole
 * layout; one about `[]` starts with the slots. It is a union, since one tuple would only give a count of
 * arguments, and it is of tuples, since any other type is ignored when a method is passed as a callback.
 */
export type Needs<Writes> = [Advice<Writes>, never] | [Advice<Writes>, never, never];

export type IndexOutOfBounds<N extends number> = number extends N
  ? "<a whole number, 0 or more>"
  : `<an index below ${N}>`;
export type NoParts = "<nothing: this slot has no parts>";
export type BitFieldIsNoPart = "<nothing: a bit-field can only be read and written>";
export type ValueAfterPath = "<a value must follow the path>";
export type BadBound<N extends number> = number extends N
  ? "bounds are whole numbers, with start <= end"
  : `bounds are whole numbers, with start <= end <= ${N}`;
export type WrongLength<N extends number, Found extends number> = `expected ${N} elements, found ${Found}`;
export type UnionField = "a union has no active field: use unsafeRead, or variants";
export type UnknownPath = "this path may lead to a slot that nobody wrote: use a literal path, or unsafeRead";
export type FractionInPath = "a number in this path may hold a dot: use at(index) for that step";
export type MixedLayouts = "a place of one layout: give places of several the type Init<A | B>";
export type NotAPlace = "a place in the arena: make one with heap.init(layout, value)";
export type TextInPointer = "text in the arena: use heap.string(text)";
export type NotNullable = "not null: only option(pointer(…)) takes null";
export type OtherTarget = "a place or a Ptr of the pointer's own target:";
export type OtherLayout = "a place of the layout that this parameter declares";
export type PlaceForValue = "a value and not a place: pass place.read()";
export type NullRef = "not null: only ref(…, { nullable: true }) takes null";
export type NotAnObject<Name extends string> = `a live ${Name}: get one from the function that constructs it`;
export type OtherObject<Name extends string> = `a live ${Name}, and this is an object of another resource`;
export type NullObject<Name extends string> = `a live ${Name}: only { nullable: true } takes null`;
export type OnlyBorrowed<Name extends string> = `an owned ${Name}: C takes it over, and this one is only borrowed`;
export type KeptFunction = "a lib.callback: C keeps this, and a plain function ends with the call";
export type KeptCopy = "a place of an arena: C keeps this, and a copy ends with the call";
export type KeptArray = "a place of an arena: C keeps this, and a typed array is only lent for the call";
export type GenericArgument = "a Value<T> or an Init<T> of this parameter's own layout";
export type NotAnArray = "this needs an array layout";
export type NotAStruct = "this needs a struct or a tuple layout";
export type NoSuchField<Name extends string> = `no such field: ${Name}`;
export type MayBeUndefined<Name extends string> = `may be undefined: ${Name}`;
export type NotPlainNumbers = "view() needs an array of plain numbers, or records of one number type";
export type HoldsBoxed = "a boxed value has no bytes";
export type OtherLoan = "the proof from this loan's own slot";
export type NotUniqueSymbol = "the key must be a unique symbol: const KEY = Symbol()";
