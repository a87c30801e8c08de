// The order, kinds and paths of bit-fields.
import * as m from "maybe-uninit";
import { expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";
import { fromHex, hexOf } from "./hex.js";

const Header = m.struct({ flags: m.bitfields(m.u8, { fin: m.bool, syn: m.bool, level: 2 }) });

test("highest bit first", () => {
  const Fragment = m.bitfields(m.bigEndian(m.u16), { flags: 3, offset: 13 }, { order: "msb" });
  expect(m.decode(Fragment, fromHex("40 b9"))).toEqual({ flags: 2, offset: 185 });
  expect(hexOf(m.init(m.bitfields(m.u16, { a: 3 }, { order: "msb" }), { a: 5 }))).toBe("00 a0");
});

test.each([
  [m.u32, 3],
  [m.bigEndian(m.u32), 0],
])("highest first, a read needs only the highest byte", (int, offset) => {
  const memory = m.memoryOver(new Uint8Array(4));
  memory.ptr(m.u8, offset).write(0xa0);
  expect(memory.ptr(m.bitfields(int, { a: 3 }, { order: "msb" })).read()).toEqual({ a: 5 });
});

test("a bool is a boolean, in a signed integer too", () => {
  const Signed = m.bitfields(m.i8, { on: m.bool, n: 7 });
  expect(m.decode(Signed, fromHex("ff"))).toEqual({ on: true, n: -1 });
  expect(refusal(() => m.init(Signed, { on: 1 as never, n: 0 }))).toMatchObject({ kind: "invalid-value", path: "on" });
});

test("a shortened integer, with one signed field", () => {
  const Short = m.bitfields(m.u32, { a: 4, b: 20 }, { size: 3, signed: ["b"] });
  const Holder = m.struct({ c: m.u8, bits: Short });
  const value = { c: 1, bits: { a: 15, b: -2 } };
  expect([Holder, m.bigEndian(Holder)].map((layout) => hexOf(m.init(layout, value)))).toEqual([
    "01 ef ff ff",
    "01 ff ff ef",
  ]);
  expect(m.decode(m.bigEndian(Holder), fromHex("01 ff ff ef"))).toEqual(value);
});

test("a write to one field keeps every other bit, declared or not", () => {
  const place = m.fromBytes(Header, fromHex("85"));
  expect(hexOf(place.write("flags.syn", true))).toBe("87");
  expect([place.read("flags.syn"), place.replace("flags.level", 2), hexOf(place)]).toEqual([true, 1, "8b"]);
  expect(refusal(() => place.write("flags.level", 4))).toMatchObject({ kind: "invalid-value", path: "flags.level" });
  expect(hexOf(place)).toBe("8b");
});

test("a read and a write of one field both need the integer written", () => {
  const place = m.uninit(Header);
  expect(refusal(() => place.write("flags.syn", true))).toMatchObject({ kind: "uninit-read", path: "flags.syn" });
  expect(kindOf(() => place.read("flags.syn"))).toBe("uninit-read");
  expect(m.inspect(place)[0].value).toBe(null);
});

test.each([
  (place) => place.at("flags.syn"),
  (place) => place.take("flags.syn"),
  (place) => place.lend(Symbol(), "flags.syn"),
  (place) => place.initWith("flags.syn", (slot) => slot.write(true)),
  (place) => m.ptrTo(place).field("flags.syn"),
  () => m.offsetOf(Header, "flags.syn" as never),
])("one field has no address: %s", (use) => {
  const place = m.fromBytes(Header, fromHex("85"));
  expect(refusal(() => use(place)).message).toMatch(/^out-of-bounds at flags.syn: a bit-field has no address/);
  expect(hexOf(place)).toBe("85");
});

test("a field that counts a tail holds its length, and its neighbours stay free", () => {
  const Rtp = m.struct({ head: m.bitfields(m.u8, { n: 4, version: 4 }), items: m.flexible(m.u8, "head.n") });
  const place = m.init(m.withLength(Rtp, 1), { head: { n: 1, version: 0 }, items: [7] });
  expect(kindOf(() => place.write("head.n", 2))).toBe("invalid-value");
  expect(hexOf(place.write("head.version", 2))).toBe("21 07");
});
