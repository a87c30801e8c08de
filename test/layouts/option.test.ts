import {
  array,
  bool,
  boxed,
  cstring,
  fromBytes,
  init,
  inspect,
  maybeUninit,
  never,
  nonZero,
  option,
  refine,
  sizeOf,
  struct,
  u8,
  u16,
  u32,
  uninit,
  union,
  unit,
  zeroed,
} from "maybe-uninit";
import { expect, test } from "vitest";
import { picture } from "../raw/states.js";
import { kindOf, refusal } from "../support/refusal.js";

test("maybeUninit and union hide a niche", () => {
  const inners = [nonZero(u8), maybeUninit(nonZero(u8)), union({ only: nonZero(u8) }), array(nonZero(u8), 0)];
  expect(inners.map((inner) => sizeOf(option(inner)))).toEqual([1, 2, 2, 1]);
});

test("null needs a write", () => {
  for (const inner of [u8, bool, unit, never]) {
    expect(kindOf(() => uninit(option(inner)).unsafeRead())).toBe("uninit-read");
    expect(init(option(inner), null).read()).toBeNull();
  }
});

test("only null is null", () => {
  const values = [
    [u8, 0],
    [bool, false],
    [cstring(1), ""],
    [unit, undefined],
  ];
  expect(values.map(([inner, value]) => init(option(inner as never), value as never).read())).toEqual([
    0,
    false,
    "",
    undefined,
  ]);
  expect(kindOf(() => init(option(u8), undefined as never))).toBe("invalid-value");
});

test("null over a value leaves none of it", () => {
  const tagged = init(option(u16), 0xffff).write(null);
  const niched = init(option(struct({ id: u8, on: bool })), { id: 0xff, on: true }).write(null);
  expect([picture(tagged), picture(niched)]).toEqual(["00 __ __ __", "__ 02"]);
  expect([...tagged.bytes(), ...niched.bytes()]).toEqual([0, 0, 0, 0, 0, 2]);
});

test("a tag of 2 is invalid, and so is a payload that its tag promises", () => {
  expect(refusal(() => fromBytes(option(u8), Uint8Array.of(2, 0))).message).toContain("a tag of 0 or 1");
  expect(kindOf(() => fromBytes(option(cstring(1)), Uint8Array.of(1, 0xff)))).toBe("invalid-value");
  expect(fromBytes(option(cstring(1)), Uint8Array.of(0, 0xff)).read()).toBeNull();
});

test("Rust's Some(None) reads as null, like its None", () => {
  const read = (byte: number) => fromBytes(option(option(bool)), Uint8Array.of(byte)).read();
  expect([0, 1, 2, 3].map(read)).toEqual([false, true, null, null]);
  expect(kindOf(() => read(4))).toBe("invalid-value");
});

test("zero is null behind a tag and for nonZero, and otherwise the payload's zero", () => {
  expect([u32, nonZero(u8), boxed(), bool].map((inner) => zeroed(option(inner)).unsafeRead())).toEqual([
    null,
    null,
    null,
    false,
  ]);
  expect(zeroed(option(struct({ on: bool, id: nonZero(u8) }))).isInit()).toBe(false);
});

test("a refinement is not asked about null", () => {
  const Checked = option(refine(bool, (on) => on, "true"));
  expect([init(Checked, null).read(), kindOf(() => init(Checked, false))]).toEqual([null, "invalid-value"]);
});

test("a boxed value in it is dropped once, and null may not overwrite it", () => {
  const dropped = [];
  const place = init(option(boxed({ drop: (name) => dropped.push(name) })), "a");
  expect(kindOf(() => place.write(null))).toBe("leak");
  place.drop().write(null).drop();
  expect(dropped).toEqual(["a"]);
});

test("inspect shows as padding what the live case does not use", () => {
  const padding = (value) => inspect(init(option(u16), value)).map((byte) => byte.padding);
  expect(padding(1)).toEqual([false, true, false, false]);
  expect(padding(null)).toEqual([false, true, true, true]);
});
