// Which parts of a type would be different on another target. A module marks them, so that a library there refuses them.
import type { TargetFacts } from "maybe-uninit/ffi";
import { factsOf } from "../../ffi/targets/triples.js";
import type { Target } from "../c/target.js";
import { basicOf, type CRecord, type CType, isRecord, type Member, partsOf, withoutTypedefs } from "../c/types.js";

/** The C type whose width an integer follows from target to target. */
export type Width = "fixed" | "long" | "size_t" | "wchar_t";

const AS_WIDE_AS_A_POINTER = /^_*(kernel_)?(s?size|ptrdiff|u?intptr)_t$|^g(s?size|u?intptr)$|^(S?SIZE_T|[A-Z]+_PTR)$/;

/** The outermost name decides: `int64_t` is a `long` on Linux, and yet has 64 bits everywhere. */
export function widthOf(type: CType): Width {
  if (type.kind === "basic") return /^(unsigned )?long( unsigned)?( int)?$/.test(type.spelling) ? "long" : "fixed";
  if (type.kind !== "typedef" || withoutTypedefs(type).kind !== "basic") return "fixed";
  const { name } = type;
  if (name === "wchar_t") return name;
  if (AS_WIDE_AS_A_POINTER.test(name)) return "size_t";
  const namesItsWidth = name.match(/\d+/g)?.includes(`${basicOf(type)!.size * 8}`) || /^_*u?intmax_t$/.test(name);
  return namesItsWidth ? "fixed" : widthOf(type.inner);
}

/** For a layout that is made of this character. */
export const assumedOfText = (unit: CType): TargetFacts =>
  widthOf(unit) === "wchar_t" ? { wchar_t: basicOf(unit)!.size } : {};

const holds = (type: CType, test: (part: CType) => boolean): boolean =>
  test(type) || (type.kind !== "pointer" && partsOf(type).some((part) => holds(part, test)));

const has64Bits = (type: CType): boolean => type.kind === "basic" && type.size === 8;

/** Whether a member of this type already ties its record to the width of a pointer. */
function hasWidthOfPointer(type: CType): boolean {
  const actual = withoutTypedefs(type);
  if (actual.kind === "basic") return ["long", "size_t"].includes(widthOf(type));
  return (
    actual.kind === "pointer" ||
    ((isRecord(actual) || actual.kind === "array") && partsOf(actual).some(hasWidthOfPointer))
  );
}

type Shape = Pick<CRecord, "kind" | "members" | "size">;

const endOf = (member: Member | undefined): number => (member ? member.bitOffset + member.bitSize : 0);

/** Whether a member or the record's end would move, if 64-bit numbers had their other alignment, 4 or 8. */
function movesWithAlignment({ kind, members, size }: Shape, index: number, align64: number): boolean {
  const { type, bitOffset } = members[index]!;
  if (!holds(type, has64Bits)) return false;
  if (align64 === 4) return bitOffset % 64 === 32 || size % 8 === 4;
  const gapBefore = kind === "union" ? 0 : bitOffset - endOf(members[index - 1]);
  return gapBefore >= 32 || members.every((member) => size * 8 - endOf(member) >= 32);
}

/** Microsoft's compiler lets only bit-fields of one size share an integer, and gives them all of it. */
function sharesItsInteger({ kind, members }: Shape, index: number): boolean {
  if (kind === "union") return false;
  const bitsOf = ({ type }: Member) => (basicOf(type)?.size ?? 1) * 8;
  const [before, member, after] = [members[index - 1], members[index]!, members[index + 1]];
  const bits = bitsOf(member);
  const isAlike = (other: Member) => other.isBitField && bitsOf(other) === bits;
  const couldEnter = (other: Member) =>
    other.isBitField || holds(other.type, (part) => part.kind === "basic" && part.size * 8 < bits);
  if (before && !isAlike(before) && endOf(before) % bits !== 0) return true;
  return !!after && !isAlike(after) && endOf(member) % bits !== 0 && couldEnter(after);
}

/** What the places of some members of a record rest on. They are one field: a member, or the bit-fields of one unit. */
export function assumedOfPlace(shape: Shape, group: readonly Member[], { triple, pointerSize }: Target): TargetFacts {
  const { align64, bitFields, long } = factsOf(triple, pointerSize);
  const indices = group.map((member) => shape.members.indexOf(member)).filter((index) => index >= 0);
  const bits = indices.filter((index) => shape.members[index]!.isBitField);
  // Only 32-bit x86 aligns them to 4, and it refuses a record with a wider pointer anyway.
  const moves =
    indices.some((index) => movesWithAlignment(shape, index, align64!)) &&
    !(pointerSize === 8 && long === 8 && shape.members.some(({ type }) => hasWidthOfPointer(type)));
  return {
    ...(moves && { align64 }),
    ...(bits.some((index) => sharesItsInteger(shape, index)) && { bitFields }),
    ...(bits.some((index) => widthOf(shape.members[index]!.type) === "long") && { long }),
  };
}
