import {
  array,
  char,
  f32,
  init,
  maybeUninit,
  option,
  transmute,
  tuple,
  u8,
  u16,
  u32,
  uninit,
  zeroed,
} from "maybe-uninit";
import { expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";
import { picture } from "./states.js";

test("the result is a copy of the bytes", () => {
  const source = init(f32, 1);
  const bits = transmute(source, u32);
  source.write(2);
  expect(bits.read()).toBe(0x3f800000);
});

test("the payload of a NaN survives", () => {
  expect(transmute(transmute(init(u32, 0x7fa00001), f32), u32).read()).toBe(0x7fa00001);
});

test("the sizes must match", () => {
  expect(refusal(() => transmute(init(u32, 1), u16)).message).toMatch(/^invalid-layout.*4 bytes, found u16 of 2/);
});

test("the source must be a value, even where the target needs none", () => {
  expect(kindOf(() => transmute(uninit(u32) as never, maybeUninit(u32)))).toBe("uninit-read");
  expect(kindOf(() => transmute(7 as never, u32))).toBe("invalid-value");
});

test("the target must be one too", () => {
  expect(kindOf(() => transmute(init(u32, 0xd800), char))).toBe("invalid-value");
});

test("the source's padding is unwritten in the copy, even after zeroed, and the source keeps it", () => {
  const source = zeroed(tuple(u8, u16));
  expect(refusal(() => transmute(source, array(u8, 4)))).toMatchObject({ kind: "uninit-read", path: "1" });
  expect(picture(transmute(source, array(maybeUninit(u8), 4)))).toBe("00 __ 00 00");
  expect(picture(source)).toBe("00 00 00 00");
});

test("the target's padding is that of its live variant", () => {
  expect(picture(transmute(init(array(u8, 2), [0, 9]), option(u8)))).toBe("00 __");
  expect(picture(transmute(init(array(u8, 2), [1, 9]), option(u8)))).toBe("01 09");
});
