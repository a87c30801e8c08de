import * as m from "maybe-uninit";
import { expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";
import { fromHex, hexOf } from "./hex.js";

const Dirent = m.struct({ ino: m.u64, off: m.i64, reclen: m.u16, type: m.u8, name: m.flexible(m.u8) });
const List = m.struct({ count: m.u8, items: m.flexible(m.u16, "count") });

test("a tail may start in what would be the struct's padding", () => {
  expect([m.sizeOf(Dirent), m.offsetOf(Dirent, "name")]).toEqual([24, 19]);
  expect([0, 5, 6, 6n].map((length) => m.sizeOf(m.withLength(Dirent, length)))).toEqual([24, 24, 32, 32]);
  const bytes = Buffer.concat([Buffer.alloc(19), Buffer.from("a.txt")]);
  const entry = m.fromBytes(m.withLength(Dirent, 5), bytes);
  expect([Buffer.from(entry.read("name")).toString(), bytes.equals(entry.bytes())]).toEqual(["a.txt", true]);
});

test("the tail's alignment and the struct's options carry over", () => {
  const sizeWith3 = (layout) => m.sizeOf(m.withLength(layout, 3));
  expect(sizeWith3(m.struct({ a: m.u8, b: m.flexible(m.u32) }, { packed: true, size: 1 }))).toBe(13);
  expect(sizeWith3(m.struct({ a: m.u8, b: m.aligned(m.flexible(m.u8), 8) }))).toBe(16);
  expect(m.alignOf(m.withLength(m.aligned(List, 16), 3))).toBe(16);
});

test("each element needs its write", () => {
  const place = m.uninit(m.withLength(List, 2)).write("count", 2).write("items.0", 7);
  expect(refusal(() => place.unsafeRead())).toMatchObject({ kind: "uninit-read", path: "items.1" });
  expect(hexOf(place.write("items.1", 8))).toBe("02 00 07 00 08 00");
});

test("a count that differs from the length is refused both ways", () => {
  const Two = m.withLength(List, 2);
  const place = m.init(Two, { count: 2, items: [7, 8] });
  const wrong = { kind: "invalid-value", path: "count" };
  expect(refusal(() => place.write("count", 3))).toMatchObject(wrong);
  expect(refusal(() => place.write({ count: 1, items: [0, 0] }))).toMatchObject(wrong);
  expect(refusal(() => m.fromBytes(Two, fromHex("03 00 07 00 08 00")))).toMatchObject(wrong);
  expect(place.read()).toEqual({ count: 2, items: [7, 8] });
  place.bytes()[0] = 3;
  expect(m.inspect(place)[0]).toMatchObject({ path: "count", invalid: true });
});

test("a count may be nested, a bigint, a bit-field or converted", () => {
  const words = m.convert(m.u8, { decode: (size) => size / 2, encode: (count) => count * 2 });
  const counts = [
    [m.struct({ n: m.u64 }), "head.n", "0200000000000000"],
    [m.bitfields(m.u8, { version: 4, n: 4 }), "head.n", "2f"],
    [words, "head", "04"],
  ] as const;
  for (const [head, path, bytes] of counts)
    expect(m.decode(m.struct({ head, items: m.flexible(m.u8, path) }), fromHex(`${bytes} 07 08 09`)).items).toEqual([
      7, 8,
    ]);
});

test.each<[string, () => unknown, RegExp]>([
  ["a place", () => m.uninit(List as never), /"items" needs a length; use withLength/],
  ["an element", () => m.array(List, 2), /needs a length/],
  ["a field", () => m.struct({ List }), /needs a length/],
  ["a tail alone", () => m.uninit(m.flexible(m.u8) as never), /last field of a struct/],
  ["a tail that is not last", () => m.struct({ a: m.flexible(m.u8), b: m.u8 }), /at a: .*last field/],
  ["a tail in a union", () => m.union({ a: m.flexible(m.u8) }), /last field/],
  ["elements with no bytes", () => m.flexible(m.unit), /at least one byte/],
  ["a count that is missing", () => m.struct({ a: m.flexible(m.u8, "n") }), /integer field/],
  ["a count that is the tail", () => m.struct({ a: m.flexible(m.u8, "a") }), /integer field/],
  ["a count that is a float", () => m.struct({ n: m.f32, a: m.flexible(m.u8, "n") }), /integer field/],
  ["a count in a union", () => m.struct({ n: m.union({ x: m.u8 }), a: m.flexible(m.u8, "n.x") }), /integer field/],
  ["a length for no tail", () => m.withLength(m.u8 as never, 1), /ends in flexible/],
  ["a negative length", () => m.withLength(List, -1), /whole number/],
])("%s is no layout", (_, make, message) => {
  expect(refusal(make)).toMatchObject({ kind: "invalid-layout", message: expect.stringMatching(message) });
});

test("a length past any memory is a limit", () => {
  expect(kindOf(() => m.withLength(List, 2n ** 64n))).toBe("limit");
});
