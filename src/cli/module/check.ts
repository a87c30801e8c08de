// Asks the built layouts, through the public API alone, where everything lies, and compares that with the compiler.
import { alignOf, decode, fieldsOf, type Layout, sizeOf } from "maybe-uninit";
import { basicOf, type Member } from "../c/types.js";
import type { Extent } from "./placement.js";

export class Mismatch extends Error {}

function expectFact(what: string, found: number | string, wanted: number | string): void {
  if (found !== wanted) throw new Mismatch(`${what} would be ${found}, where C has ${wanted}`);
}

export function checkExtent(layout: Layout, { size, align }: Extent): void {
  expectFact("the size", sizeOf(layout), size);
  if (align !== undefined) expectFact("the alignment", alignOf(layout), align);
}

/** What the unit reads as with one bit set, for each of its bits. */
function readingsOf(unit: Layout): unknown[] {
  return Array.from({ length: sizeOf(unit) * 8 }, (_, bit) => {
    const bytes = new Uint8Array(sizeOf(unit));
    bytes[bit >> 3] = 1 << (bit & 7);
    return decode(unit, bytes);
  });
}

function checkBitField(
  { name, type, bitOffset, bitSize }: Member,
  readings: readonly unknown[],
  unitOffset: number,
): void {
  const first = bitOffset - unitOffset * 8;
  if (first < 0 || first + bitSize > readings.length) throw new Mismatch(`${name} would lie outside its unit`);
  // Plain bytes hold the bits, and have no field to read.
  if (readings[0] instanceof Uint8Array) return;
  for (const [bit, reading] of readings.entries()) {
    const digit = bit - first;
    const sign = digit === bitSize - 1 && basicOf(type)?.encoding === "signed" ? -1 : 1;
    const found = Number((reading as Record<string, unknown>)[name!]);
    expectFact(
      `${name}, with only bit ${unitOffset * 8 + bit} set,`,
      found,
      digit >= 0 && digit < bitSize ? sign * 2 ** digit : 0,
    );
  }
}

/** `homes` names the field that holds each member. */
export function checkMembers(layout: Layout, members: readonly Member[], homes: ReadonlyMap<Member, string>): void {
  const fields = new Map(fieldsOf(layout).map((field) => [`${field.name}`, field]));
  const readings = new Map<Layout, unknown[]>();
  for (const member of members) {
    const field = fields.get(homes.get(member) ?? "");
    if (!field) throw new Mismatch(`${member.name ?? "an anonymous member"} would be missing`);
    if (member.isBitField) {
      if (!readings.has(field.layout)) readings.set(field.layout, readingsOf(field.layout));
      checkBitField(member, readings.get(field.layout)!, field.offset);
    } else {
      expectFact(`the offset of ${field.name}`, field.offset, member.bitOffset / 8);
      expectFact(`the size of ${field.name}`, sizeOf(field.layout), member.bitSize / 8);
    }
  }
}
