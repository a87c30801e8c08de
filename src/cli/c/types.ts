// C's types, as far as they decide a layout. Sizes count bytes, and the places of members count bits.

/** `void`, a function, or a type that is declared and never defined. */
export interface Opaque {
  readonly kind: "opaque";
}

export interface Basic {
  readonly kind: "basic";
  readonly spelling: string;
  readonly encoding: "signed" | "unsigned" | "bool" | "float" | "other";
  readonly size: number;
}

export interface Pointer {
  readonly kind: "pointer";
  readonly size: number;
  readonly target: CType;
}

export interface CArray {
  readonly kind: "array";
  readonly element: CType;
  /** None for `T[]`. */
  readonly length: number | undefined;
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
}

/** After `typedef struct { … } T` or `typedef struct T { … } T` there is one type, named and spelled `T`. */
interface Tagged {
  name: string | undefined;
  spelling: string | undefined;
}

export interface Constant {
  readonly name: string;
  readonly value: number | bigint;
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
}

export interface CRecord extends Tagged {
  readonly kind: "struct" | "union";
  readonly size: number;
  readonly members: readonly Member[];
}

export type CType = Opaque | Basic | Pointer | CArray | Adjusted | Typedef | Enum | CRecord;
export type Named = (Typedef | Enum | CRecord) & { readonly name: string };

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
