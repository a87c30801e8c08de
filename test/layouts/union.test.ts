import {
  array,
  bool,
  boxed,
  char,
  cstring,
  enumOf,
  f32,
  init,
  inspect,
  never,
  nonZero,
  option,
  sizeOf,
  struct,
  tuple,
  u8,
  u16,
  u32,
  uninit,
  union,
  unit,
  variants,
  wasm32,
  zeroed,
} from "maybe-uninit";
import { expect, test } from "vitest";
import { picture } from "../raw/states.js";
import { kindOf, refusal } from "../support/refusal.js";

const Word = union({ nothing: unit, short: u16, whole: u32 });
const Needy = union({ halves: tuple(u16, u16), whole: u32 });

test("a field that is unit or short leaves a longer one unwritten, whatever was there", () => {
  const place = init(Word, { whole: 0xffffffff });
  expect(refusal(() => place.write({ short: 1 }).unsafeRead("whole"))).toMatchObject({
    kind: "uninit-read",
    range: [2, 4],
  });
  expect(refusal(() => place.write({ nothing: undefined }).unsafeRead("whole"))).toMatchObject({ range: [0, 4] });
});

test("a write by path changes that field's bytes alone", () => {
  expect(init(Word, { whole: 0xffffffff }).write("short", 1).unsafeRead("whole")).toBe(0xffff0001);
});

test.each([
  ["bool", bool, 3, 1],
  ["char", char, 0xd800, 0xd7ff],
  ["an enum", enumOf(u32, { A: 0, B: 1, C: 2 }), 42, 2],
  ["nonNull", wasm32.nonNull, 0, 8],
])("bytes are checked when read as %s", (_, other, bad, good) => {
  const read = (bits: number) => init(union({ bits: u32, other }), { bits }).unsafeRead("other");
  expect(kindOf(() => read(bad))).toBe("invalid-value");
  expect(read(good)).toBeTruthy();
});

test("any bytes are a float or a byte array", () => {
  const place = init(union({ bits: u32, float: f32, bytes: array(u8, 4) }), { bits: 0x3f800000 });
  expect([place.unsafeRead("float"), place.unsafeRead("bytes")]).toEqual([1, [0, 0, 0x80, 0x3f]]);
});

test("it needs one field written whole, unless a field needs no write", () => {
  const place = uninit(Needy).write("halves.0", 1);
  expect(refusal(() => place.unsafeAssumeInit()).message).toMatch(/^uninit-read.*one field written whole/);
  expect(place.write("halves.1", 2).isInit()).toBe(true);
  expect(uninit(struct({ word: Word })).isInit()).toBe(true);
  expect([zeroed(union({ id: nonZero(u8) })).isInit(), zeroed(union({ never })).isInit()]).toEqual([true, false]);
});

test.each([
  ["variants", variants(u8, { Empty: unit, Full: u32 }), { tag: "Empty" }],
  ["an option", option(u32), null],
  ["a struct with padding", tuple(u8, u32), [1, 2]],
])("once whole as %s, no write to part of another field makes it less", (_, first, value) => {
  const place = uninit(union({ first, other: struct({ head: tuple(u8, u8), tail: u32 }) }));
  expect(
    place
      .write("first", value as never)
      .write("other.head.0", 1)
      .isInit(),
  ).toBe(true);
});

test("nor once it is whole as an empty string", () => {
  const place = uninit(union({ text: cstring(4), other: tuple(u8, u16) }));
  expect([place.isInit(), place.write("other.0", 0).isInit(), place.write("other.0", 1).isInit()]).toEqual([
    false,
    true,
    true,
  ]);
});

test("a read gives a place with a copy, which a write takes back", () => {
  const Holder = struct({ word: Word });
  const place = init(Holder, { word: { short: 7 } });
  const copy = place.read("word");
  place.write("word", { whole: 1 });
  expect(picture(copy)).toBe("07 00 __ __");
  expect(picture(place.write("word", copy))).toBe("07 00 __ __");
  expect(kindOf(() => init(Needy, uninit(Needy) as never))).toBe("uninit-read");
});

test("a copy forgets only the bytes that are padding in every field", () => {
  const Gapped = union({ a: tuple(u8, u32), b: tuple(u16, u32) });
  expect(picture(zeroed(Gapped).read())).toBe("00 00 __ __ 00 00 00 00");
});

test.each([[{}], [{ short: 1, whole: 1 }], [{ other: 1 }], [{ short: -1 }], [7], [init(Needy, { whole: 1 })]])(
  "%o is refused, and changes nothing",
  (value) => {
    const place = init(Word, { whole: 5 });
    expect(kindOf(() => place.write(value as never))).toBe("invalid-value");
    expect(place.unsafeRead("whole")).toBe(5);
  },
);

test("its size rounds up, and inspect gives every byte to the union itself", () => {
  const Odd = union({ three: array(u8, 3), two: u16 });
  expect(sizeOf(Odd)).toBe(4);
  expect(inspect(uninit(struct({ odd: Odd }))).map(({ path }) => path)).toEqual(Array(4).fill("odd"));
});

test("it needs a field, and cannot own a value", () => {
  expect(kindOf(() => union({}))).toBe("invalid-layout");
  expect(refusal(() => union({ a: u8, b: option(boxed()) }))).toMatchObject({ kind: "invalid-layout", path: "b" });
});
