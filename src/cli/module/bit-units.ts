// Groups C's bit-fields, which lie anywhere, into integers that `bitfields` can describe.
import { basicOf, type Member } from "../c/types.js";
import * as forms from "./forms.js";
import type { Names } from "./names.js";

/** The widest field that `bitfields` reads as a number, and the widest integer that it takes. */
const MAX_WIDTH = 53;
const INTEGER_SIZES = [1, 2, 4, 8, 16];

const endOf = ({ bitOffset, bitSize }: Member): number => bitOffset + bitSize;
const declaredSizeOf = ({ type }: Member): number => basicOf(type)?.size ?? 1;

export function bytesOf(unit: readonly Member[]): { start: number; size: number } {
  const start = Math.floor(unit[0]!.bitOffset / 8);
  return { start, size: Math.ceil(endOf(unit.at(-1)!) / 8) - start };
}

/** Fields that share a byte cannot be parted. Neighbours within one integer of their declared type need not be. */
function continues(unit: readonly Member[], next: Member): boolean {
  const [first, last] = [unit[0]!, unit.at(-1)!];
  if (!first.isBitField || !next.isBitField) return false;
  if (Math.floor(next.bitOffset / 8) < Math.ceil(endOf(last) / 8)) return true;
  const integerAt = (bit: number) => Math.floor(bit / (declaredSizeOf(first) * 8));
  const areNarrow = [...unit, next].every(({ bitSize }) => bitSize <= MAX_WIDTH);
  return areNarrow && next.bitOffset === endOf(last) && integerAt(first.bitOffset) === integerAt(endOf(next) - 1);
}

/** A struct's members, with the bit-fields in units, and each other member alone. */
export function groupMembers(members: readonly Member[]): Member[][] {
  const groups: Member[][] = [];
  for (const member of members) {
    const unit = groups.at(-1);
    if (unit && continues(unit, member)) unit.push(member);
    else groups.push([member]);
  }
  return groups;
}

/** Why `bitfields` cannot describe the unit, if so. */
export function obstacleIn(unit: readonly Member[]): string | undefined {
  const names = unit.map(({ name }) => name).join(", ");
  if (unit.some(({ bitSize }) => bitSize > MAX_WIDTH)) return `a bit-field of more than ${MAX_WIDTH} bits (${names})`;
  return bytesOf(unit).size > INTEGER_SIZES.at(-1)!
    ? `a run of bit-fields longer than any integer (${names})`
    : undefined;
}

/** `limit` is the offset of whatever follows the unit. */
export function unitForm(unit: readonly Member[], limit: number, names: Names): forms.Form {
  const { start, size } = bytesOf(unit);
  const smallest = INTEGER_SIZES.find((candidate) => candidate >= size)!;
  const whole = [declaredSizeOf(unit[0]!), smallest].find(
    (candidate) => candidate >= size && start % candidate === 0 && start + candidate <= limit,
  );

  const widths: forms.BitWidth[] = [];
  let end = start * 8;
  for (const member of unit) {
    if (end < member.bitOffset) widths.push({ name: names.next("pad"), width: member.bitOffset - end });
    widths.push({ name: member.name!, width: basicOf(member.type)?.encoding === "bool" ? "bool" : member.bitSize });
    end = endOf(member);
  }

  const signed = unit.filter(({ type }) => basicOf(type)?.encoding === "signed").map(({ name }) => name!);
  const allSigned = signed.length === unit.length;
  return forms.bitfields(`${allSigned ? "i" : "u"}${(whole ?? smallest) * 8}` as forms.IntegerName, widths, {
    size: whole ? undefined : size,
    signed: allSigned || signed.length === 0 ? undefined : signed,
  });
}
