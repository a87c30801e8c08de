// What every constructor does with its arguments.
import * as m from "maybe-uninit";
import { expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";

const List = m.struct({ items: m.flexible(m.u8) });

test.each<[string, ...unknown[]]>([
  ["aligned", m.u8, 2],
  ["array", m.u8, 2],
  ["bigEndian", m.u16],
  ["bitfields", m.u8, { a: 1 }],
  ["blob", 2],
  ["boxed"],
  ["cstring"],
  ["cstring", 2],
  ["enumOf", m.u8, { A: 1 }],
  ["flexible", m.u8, "n"],
  ["maybeUninit", m.u8],
  ["nonZero", m.u8],
  ["option", m.u8],
  ["refine", m.u8, () => true, "any"],
  ["reserved", m.u8],
  ["struct", { a: m.u8 }],
  ["union", { a: m.u8 }],
  ["variants", m.u8, { A: m.u8 }],
  ["withLength", List, 1],
])("%s refuses an option that it does not know", (name, ...args) => {
  expect(() => m[name](...args, {})).not.toThrow();
  expect(refusal(() => m[name](...args, { typo: true }))).toMatchObject({ kind: "invalid-layout", path: "typo" });
});

test.each([
  () => m.cstring(2, "utf-16" as never),
  () => m.cstring(2, { encoding: "toString" as never }),
  () => m.cstring(2, { lossy: 1 as never }),
  () => m.enumOf(m.u8, { A: 1 }, { open: "yes" as never }),
  () => m.bitfields(m.u8, { a: 1 }, { order: "big" as never }),
  () => m.bitfields(m.u8, { a: 1 }, { size: 2 }),
  () => m.bitfields(m.u8, { a: 1 }, { signed: ["b" as never] }),
  () => m.union({ a: m.u8 }, { packed: 3 }),
  () => m.struct({ a: m.u8 }, { size: "1" as never }),
])("%s has a bad option", (make) => expect(kindOf(make)).toBe("invalid-layout"));

test.each<[string, unknown]>([
  ["bigEndian", m.u16],
  ["blob", 2],
  ["cstring", 2],
  ["maybeUninit", m.u16],
  ["nonZero", m.u16],
  ["option", m.nonZero(m.u16)],
  ["reserved", m.u16],
  ["struct", { a: m.u16 }],
  ["union", { a: m.u16 }],
])("%s can be passed to map and to Array.from", (name, item) => {
  const layouts = [...[item, item].map(m[name]), ...Array.from([item, item], m[name])];
  expect(layouts.map(m.sizeOf)).toEqual([2, 2, 2, 2]);
});

test("a length or a bound may be a bigint", () => {
  expect([m.array(m.u8, 3n), m.cstring(3n), m.blob(3n)].map(m.sizeOf)).toEqual([3, 3, 3]);
  const place = m.uninit(m.array(m.u8, 3)).fill(1n as never, 2n as never, () => 7);
  expect(m.inspect(place, 1n, 3n).map(({ value }) => value)).toEqual([7, null]);
});

test.each([
  [{ x: m.u8 }, /wrap the fields in struct/],
  [[m.u8], /wrap the items in tuple/],
  [m.cstring, /call it/],
  [m.uninit(m.u8), /is a place/],
])("%o in the place of a layout gets advice", (mistake, advice) => {
  expect(refusal(() => m.uninit(mistake as never)).message).toMatch(advice);
});

test("a path with brackets gets its spelling with dots", () => {
  const place = m.uninit(m.struct({ pts: m.array(m.struct({ x: m.u8 }), 2) }));
  expect(refusal(() => place.write("pts[0].x" as never, 1 as never)).message).toMatch(/as "pts\.0\.x"$/);
});
