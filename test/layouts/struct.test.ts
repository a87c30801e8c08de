import { alignOf, f64, init, offsetOf, sizeOf, struct, tuple, u8, u16, u32, uninit, unit } from "maybe-uninit";
import { expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";

const fields = { a: u8, b: u32, c: f64, d: u16 };
const measure = (layout) => [
  ...Object.keys(fields).map((key) => offsetOf(layout, key)),
  sizeOf(layout),
  alignOf(layout),
];

test.each([
  [undefined, [0, 4, 8, 16, 24, 8]],
  [{ packed: true }, [0, 1, 5, 13, 15, 1]],
  [{ packed: 2 }, [0, 2, 6, 14, 16, 2]],
  [{ align: 32 }, [0, 4, 8, 16, 32, 32]],
  [{ packed: true, align: 4 }, [0, 1, 5, 13, 16, 4]],
])("offsets, size and alignment with %o", (options, wanted) =>
  expect(measure(struct(fields, options))).toEqual(wanted),
);

test("a tuple is laid out as a struct", () => {
  const Pair = tuple(u8, u16);
  expect([offsetOf(Pair, 1), [...init(Pair, [1, 0x0302]).bytes()], init(Pair, [1, 2]).read()]).toEqual([
    2,
    [1, 0, 2, 3],
    [1, 2],
  ]);
  for (const bad of [[1], [1, 2, 3], { 0: 1, 1: 2, length: 2 }])
    expect(kindOf(() => init(Pair, bad))).toBe("invalid-value");
  expect([sizeOf(tuple()), uninit(tuple()).assumeInit(), uninit(struct({})).assumeInit()]).toEqual([0, [], {}]);
});

test.each([
  "__proto__",
  "constructor",
  "toString",
  "",
  '"]; throw 1; //',
  "a b",
  "\u2028",
  "-1",
  "01",
  "4294967295",
  "${x}",
])("the name %j is only text", (name) => {
  const Layout = struct({ first: u8, [name]: u16 });
  const value = uninit(Layout).write("first", 1).write(name, 2).assumeInit();
  expect(Object.entries(value)).toEqual([
    ["first", 1],
    [name, 2],
  ]);
  expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
  expect(init(Layout, value).read(name)).toBe(2);
  expect(refusal(() => init(Layout, { first: 1 }))).toMatchObject({ kind: "invalid-value", path: name });
  expect(kindOf(() => uninit(struct({ first: u8 })).write(name, 2))).toBe("out-of-bounds");
});

test.each([
  () => struct({ 0: u8 }),
  () => struct({ "a.b": u8 }),
  () => struct({ a: 1 }),
  () => struct({ __proto__: u8 }),
  () => struct({ [Symbol()]: u8 }),
  () => struct([u8]),
  () => struct(null),
  () => struct({ a: u8 }, { align: 3 }),
  () => struct({ a: u8 }, { packed: 0 }),
  () => struct({ a: u8 }, { aligned: 8 }),
  () => tuple(u8, undefined),
])("%s is invalid-layout", (make) => expect(kindOf(make)).toBe("invalid-layout"));

test("a layout does not change with the object that it was made from", () => {
  const source = { a: u8 };
  const Layout = struct(source);
  source.a = u32;
  expect([sizeOf(Layout), Object.isFrozen(Layout)]).toEqual([1, true]);
});

test("a value may be a class instance, carry more properties, and leave out a unit", () => {
  class Source {
    extra = true;
    get a() {
      return 5;
    }
  }
  expect(init(struct({ a: u8, marker: unit }), new Source()).read()).toStrictEqual({ a: 5, marker: undefined });
});
