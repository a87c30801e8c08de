import * as m from "maybe-uninit";
import { expect, test } from "vitest";
import { kindOf } from "../support/refusal.js";
import { fromHex, hexOf } from "./hex.js";

test.each<[string, m.Layout, unknown, string]>([
  ["a struct", m.struct({ a: m.u8, b: m.u16, c: m.bigEndian(m.u16) }), { a: 1, b: 2, c: 3 }, "01 00 00 02 00 03"],
  ["a packed struct", m.struct({ a: m.u8, b: m.u16 }, { packed: true }), { a: 1, b: 2 }, "01 00 02"],
  ["an array", m.array(m.u16, 2), [1, 2], "00 01 00 02"],
  ["aligned parts", m.tuple(m.u8, m.aligned(m.tuple(m.u16), 4)), [1, [2]], "01 00 00 00 00 02 00 00"],
  ["an ABI's alignment", m.tuple(m.u8, m.i686.u64), [1, 2n], "01 00 00 00 00 00 00 00 00 00 00 02"],
  ["a tag", m.variants(m.u16, { A: m.u16 }, { tags: { A: 5 } }), { tag: "A", value: 2 }, "00 05 00 02"],
  ["a niche", m.option(m.char), null, "00 11 00 00"],
  ["an option's payload", m.option(m.u16), 2, "01 00 00 02"],
  ["bit-fields", m.bitfields(m.u16, { a: 3, b: 13 }, { order: "msb" }), { a: 2, b: 185 }, "40 b9"],
  ["a rule", m.refine(m.u16, (n) => n < 9, "small"), 2, "00 02"],
  ["a conversion", m.convert(m.u16, { decode: String, encode: Number }), "2", "00 02"],
  ["bytes and text", m.tuple(m.blob(2), m.cstring(2), m.unit), [fromHex("0102"), "a", undefined], "01 02 61 00"],
  ["a gap", m.struct({ gap: m.reserved(m.u8), a: m.u16 }), { a: 2 }, "00 00 00 02"],
  ["a tail", m.withLength(m.struct({ n: m.u16, a: m.flexible(m.u16, "n") }), 1), { n: 1, a: [2] }, "00 01 00 02"],
])("%s", (_, layout, value, bytes) => {
  for (const reversed of [m.bigEndian(layout), m.bigEndian(m.bigEndian(layout))]) {
    expect([hexOf(m.init(reversed, value)), m.alignOf(reversed)]).toEqual([bytes, m.alignOf(layout)]);
    expect(m.decode(reversed, fromHex(bytes))).toEqual(value);
  }
});

test("a typed array is swapped, and only bytes can be viewed", () => {
  const words = m.init(m.bigEndian(m.array(m.u16, 2)), Uint16Array.of(1, 2));
  expect(hexOf(words)).toBe("00 01 00 02");
  expect(kindOf(() => words.view())).toBe("invalid-layout");
  expect(m.init(m.bigEndian(m.array(m.u8, 2)), [1, 2]).view()).toEqual(Uint8Array.of(1, 2));
});

test("a place of the other byte order is not copied into a union", () => {
  const Word = m.union({ half: m.u16, byte: m.u8 });
  const word = m.init(m.bigEndian(Word), { half: 0x102 });
  expect(word.unsafeRead("byte")).toBe(1);
  expect(kindOf(() => word.write(m.init(Word, { half: 1 })))).toBe("invalid-value");
});

test("a part that occurs 2^40 times is reversed once", () => {
  let layout: m.Layout = m.u16;
  for (let depth = 0; depth < 40; depth++) layout = m.tuple(layout, layout);
  expect(m.sizeOf(m.bigEndian(layout))).toBe(2 ** 41);
});
