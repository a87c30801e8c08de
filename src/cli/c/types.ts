// C's types, as far as they decide a layout. Sizes count bytes, and the places of members count bits.
import type { TextOptions } from "maybe-uninit";
import type { Note } from "../notes/note.js";

/** Where a name is declared. The file is as the compiler names it. */
export interface Location {
  readonly file: string;
  readonly line: number;
}

/** `void`, a function, or a type that is declared and never defined. */
export interface Opaque {
  readonly kind: "opaque";
  /** Of a type that is never defined. */
  readonly tag?: string | undefined;
  /** Of a function. */
  readonly signature?: Signature;
}

export interface Signature {
  readonly result: CType;
  readonly parameters: readonly CType[];
  /** Why it cannot be called with these parameters alone, if so. */
  readonly obstacle: string | undefined;
}

export interface Basic {
  readonly kind: "basic";
  readonly spelling: string;
  readonly encoding: "signed" | "unsigned" | "bool" | "float" | "other";
  readonly size: number;
  /** Of a character that a note has put in the place of the header's. */
  readonly text?: TextOptions;
}

export interface Pointer {
  readonly kind: "pointer";
  readonly size: number;
  readonly target: CType;
  /** Whether the target is `const`. */
  readonly isConst?: boolean;
}

export interface CArray {
  readonly kind: "array";
  readonly element: CType;
  /** None for `T[]`. */
  readonly length: number | undefined;
  readonly isComplex?: boolean;
}

/** A vector or an atomic: the value of `inner`, at a size and an alignment of its own. */
export interface Adjusted {
  readonly kind: "adjusted";
  readonly inner: CType;
  readonly spelling?: string;
}

export interface Typedef {
  readonly kind: "typedef";
  readonly name: string;
  readonly spelling: string;
  readonly inner: CType;
  readonly location?: Location | undefined;
}

/** After `typedef struct { … } T` or `typedef struct T { … } T` there is one type, named and spelled `T`. */
interface Tagged {
  name: string | undefined;
  spelling: string | undefined;
  location?: Location | undefined;
  /** Which a typedef does not change. */
  readonly tag?: string | undefined;
}

export interface Constant {
  readonly name: string;
  readonly value: number | bigint | string;
  /** Whether it is a string or an address. */
  readonly isPointer?: boolean;
  /** Whether its C type is `float` or the like. */
  readonly isReal?: boolean;
  readonly location?: Location | undefined;
}

export interface Enum extends Tagged {
  readonly kind: "enum";
  readonly inner: CType;
  readonly constants: readonly Constant[];
}

export interface Member {
  /** None for an anonymous struct or union. */
  readonly name: string | undefined;
  readonly type: CType;
  readonly bitOffset: number;
  readonly bitSize: number;
  readonly isBitField: boolean;
  readonly location?: Location | undefined;
  note?: Note;
}

export interface CRecord extends Tagged {
  readonly kind: "struct" | "union";
  readonly size: number;
  readonly members: readonly Member[];
}

export type CType = Opaque | Basic | Pointer | CArray | Adjusted | Typedef | Enum | CRecord;
export type Named = (Typedef | Enum | CRecord) & { readonly name: string };

/** The length of a parameter such as `int cells[rows * columns]`. */
export interface VariableLength {
  /** The parameter's type as C writes it. */
  readonly spelling: string;
  /** What it is the product of: a parameter's number, or a fixed number such as "=4". None for any other expression. */
  readonly factors: readonly string[] | undefined;
}

/** What stands between the brackets of an array parameter. `int fds[]` has an "unknown" length. */
export type DeclaredLength = number | VariableLength | "unknown";

/** A type that notes may make a resource. */
export interface Resource {
  /** Of all its names, the one that the notes use. */
  name: string;
  readonly type: CType;
  note?: Note;
}

export interface ObjectUse {
  readonly resource: Resource;
  /** Whether the type is a pointer to the object's pointer. */
  readonly isIndirect: boolean;
}

/** A parameter, or a result. */
export interface Parameter {
  readonly name: string | undefined;
  readonly type: CType;
  /** Of one that is declared as an array, though its type is a pointer. */
  readonly length?: DeclaredLength | undefined;
  /** Of a pointer to a function that JavaScript can stand in for. */
  readonly callback?: Call | undefined;
  /** Whether the headers have constants of this pointer type, which it must take as plain addresses. */
  readonly takesAddresses?: boolean;
  /** Of a pointer to a resource, or to such a pointer. */
  use?: ObjectUse;
  note?: Note;
}

export interface Call {
  readonly parameters: readonly Parameter[];
  readonly result: Parameter;
}

export interface CFunction extends Call {
  /** The name that C code calls, which may be a macro for the declared one. */
  readonly name: string;
  readonly declaration: { readonly name: string; readonly location: Location };
  readonly symbol: string;
  readonly isDeprecated: boolean;
  /** Whether it is only declared `inline`, so that a library need not export it. */
  readonly isInline: boolean;
  note?: Note;
}

/** A name that was asked for, and that the module lacks. */
export interface LeftOut {
  readonly kind: "function" | "macro" | "variable" | "type" | "constant" | "callback" | "resource";
  readonly name: string;
  readonly reason: string;
}

/** What `sizeof` and `_Alignof` give. */
export interface Measure {
  readonly size: number;
  readonly align: number;
}

export const isRecord = (type: CType): type is CRecord => type.kind === "struct" || type.kind === "union";
export const isNamed = (type: CType): type is Named => "name" in type && type.name !== undefined;

/** Whether C knows the type only as `struct name` or the like, so that a typedef or a constant may have its name too. */
export const isTag = (type: Named): boolean => type.spelling !== type.name;

export const withoutTypedefs = (type: CType): CType => (type.kind === "typedef" ? withoutTypedefs(type.inner) : type);

/** What a pointer leads to, if that has no size. */
export function opaqueTargetOf(type: CType): Opaque | undefined {
  const pointer = withoutTypedefs(type);
  const target = pointer.kind === "pointer" ? withoutTypedefs(pointer.target) : undefined;
  return target?.kind === "opaque" ? target : undefined;
}

/** The signature of a pointer to a function. */
export const signatureOf = (type: CType): Signature | undefined => opaqueTargetOf(type)?.signature;

export function isVoid(type: CType): boolean {
  const actual = withoutTypedefs(type);
  return actual.kind === "opaque" && !actual.tag && !actual.signature;
}

export function hasSize(type: CType): boolean {
  const actual = withoutTypedefs(type);
  return actual.kind !== "opaque" && (actual.kind !== "array" || actual.length !== undefined);
}

/** The type that holds the bits of an integer, an enum or a typedef of one. */
export const basicOf = (type: CType): Basic | undefined =>
  type.kind === "basic" ? type : "inner" in type ? basicOf(type.inner) : undefined;

/** The types that this one holds or points to. */
export function partsOf(type: CType): CType[] {
  if (isRecord(type)) return type.members.map((member) => member.type);
  if (type.kind === "pointer") return [type.target];
  if (type.kind === "array") return [type.element];
  return "inner" in type ? [type.inner] : [];
}

/** What is left of a type without all its pointers and arrays. */
export function innermostOf(type: CType): CType {
  const actual = withoutTypedefs(type);
  if (actual.kind === "pointer") return innermostOf(actual.target);
  return actual.kind === "array" ? innermostOf(actual.element) : type;
}

/** GNU C's `T[0]` is the older spelling of `T[]`. */
export function isOpenArray({ type }: { readonly type: CType }): boolean {
  const actual = withoutTypedefs(type);
  return actual.kind === "array" && !actual.length;
}

/** A last member `T x[1]`, which is how code from before C99 writes a flexible one. */
export function oneElementTail({ kind, members }: CRecord): Member | undefined {
  const last = members.at(-1);
  const type = last && withoutTypedefs(last.type);
  return kind === "struct" && type?.kind === "array" && type.length === 1 ? last : undefined;
}

export const hasOutputs = ({ parameters }: Call): boolean => parameters.some(({ note }) => note?.out || note?.inOut);

export const shifted = (member: Member, bits: number): Member => ({ ...member, bitOffset: member.bitOffset + bits });

/** The members of an anonymous member, at their places in the record that holds it. */
export function membersInside({ name, type, bitOffset }: Member): Member[] | undefined {
  const record = withoutTypedefs(type);
  return name === undefined && isRecord(record) ? record.members.map((inner) => shifted(inner, bitOffset)) : undefined;
}

/** The members that C code can name, those of anonymous members included. */
export const namedMembers = (members: readonly Member[]): Member[] =>
  members.flatMap((member) => (member.name === undefined ? namedMembers(membersInside(member) ?? []) : [member]));

/** An integer as a field of its type reads: a `bigint` above 32 bits. */
export function integerValue(value: bigint, bits: number, signed: boolean): number | bigint {
  const exact = signed ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value);
  return bits > 32 ? exact : Number(exact);
}
