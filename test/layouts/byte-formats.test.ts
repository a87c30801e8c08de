// These bytes are a compatibility promise: people store them and send them to other programs.
import {
  aligned,
  array,
  bigEndian,
  bitfields,
  bool,
  char,
  cstring,
  enumOf,
  f32,
  f64,
  fromBytes,
  i8,
  i16,
  i32,
  i64,
  i128,
  i686,
  init,
  maybeUninit,
  never,
  nonZero,
  option,
  refine,
  struct,
  tuple,
  u8,
  u16,
  u32,
  u64,
  u128,
  union,
  unit,
  variants,
  wasm32,
  x86_64,
} from "maybe-uninit";
import { expect, test } from "vitest";
import { picture } from "../raw/states.js";

const zeros = (count: number) => " 00".repeat(count);
const members = (int, ...codes: number[]) => enumOf(int, Object.fromEntries(codes.map((code) => [`m${code}`, code])));
const Shape = variants(u16, { Empty: unit, Small: u8, Large: u32 });

const FORMATS: [name: string, layout: unknown, value: unknown, bytes: string][] = [
  ["u8", u8, 0xfe, "fe"],
  ["u16", u16, 0x0102, "02 01"],
  ["u32", u32, 0x01020304, "04 03 02 01"],
  ["u64", u64, 0x0102030405060708n, "08 07 06 05 04 03 02 01"],
  ["u128", u128, (2n << 64n) + 1n, `01${zeros(7)} 02${zeros(7)}`],
  ["i8", i8, -2, "fe"],
  ["i16", i16, -2, "fe ff"],
  ["i32", i32, -2, "fe ff ff ff"],
  ["i64", i64, -2n, `fe${" ff".repeat(7)}`],
  ["i128", i128, -2n, `fe${" ff".repeat(15)}`],
  ["f32", f32, -1.5, "00 00 c0 bf"],
  ["f64", f64, -1.5, "00 00 00 00 00 00 f8 bf"],
  ["bool", tuple(bool, bool), [false, true], "00 01"],
  ["char", char, "🦀", "80 f9 01 00"],
  ["unit", unit, undefined, ""],
  ["nonZero", nonZero(u16), 1, "01 00"],
  ["refine", refine(u16, (n) => n > 0, "positive"), 1, "01 00"],
  ["bigEndian", bigEndian(u32), 0x01020304, "01 02 03 04"],
  ["bigEndian u128", bigEndian(u128), (2n << 64n) + 1n, `00${zeros(6)} 02${zeros(7)} 01`],
  ["enum", members(i16, 1, -3), "m-3", "fd ff"],
  ["struct", struct({ a: u8, b: u32, c: u8 }), { a: 1, b: 2, c: 3 }, "01 __ __ __ 02 00 00 00 03 __ __ __"],
  ["packed", struct({ a: u8, b: u32 }, { packed: true }), { a: 1, b: 2 }, "01 02 00 00 00"],
  ["packed to 2", struct({ a: u8, b: u32 }, { packed: 2 }), { a: 1, b: 2 }, "01 __ 02 00 00 00"],
  ["over-aligned", struct({ a: u8 }, { align: 4 }), { a: 1 }, "01 __ __ __"],
  ["i686", tuple(u8, i686.u64), [1, 2n], `01 __ __ __ 02${zeros(7)}`],
  ["array", array(u16, 2), [1, 2], "01 00 02 00"],
  ["aligned", tuple(u8, aligned(u8, 4), u8), [1, 2, 3], "01 __ __ __ 02 03 __ __"],
  ["aligned elements", array(aligned(u8, 2), 2), [1, 2], "01 __ 02 __"],
  ["short cstring", cstring(4), "é", "c3 a9 00 00"],
  ["full cstring", cstring(2), "ab", "61 62"],
  ["bitfields", bitfields(u16, { a: 3, b: 6 }), { a: 5, b: 0b100001 }, "0d 01"],
  ["signed bitfields", bitfields(i8, { a: 2, b: 2 }), { a: -1, b: -2 }, "0b"],
  ["big-endian bitfields", bitfields(bigEndian(u16), { a: 3, b: 6 }), { a: 5, b: 0b100001 }, "01 0d"],
  ["empty variant", Shape, { tag: "Empty" }, "00 00 __ __ __ __ __ __"],
  ["small variant", Shape, { tag: "Small", value: 7 }, "01 00 __ __ 07 __ __ __"],
  ["large variant", Shape, { tag: "Large", value: 7 }, "02 00 __ __ 07 00 00 00"],
  ["Some behind a tag", option(u32), 7, "01 __ __ __ 07 00 00 00"],
  ["Some in a niche", option(bool), true, "01"],
];

// Except for never and bigEndian, which Rust has no match for, rustc 1.95 stores None in the same way.
const NONES: [name: string, inner: unknown, bytes: string][] = [
  ["u16", u16, "00 __ __ __"],
  ["unit", unit, "00"],
  ["never", never, "00"],
  ["bool", bool, "02"],
  ["char", char, "00 00 11 00"],
  ["big-endian char", bigEndian(char), "00 11 00 00"],
  ["nonZero", nonZero(i16), "00 00"],
  ["nonNull", wasm32.nonNull, "00 00 00 00"],
  ["64-bit nonNull", x86_64.nonNull, `00${zeros(7)}`],
  ["an option", option(bool), "03"],
  ["a tagged option", option(u16), "02 __ __ __"],
  ["an option with no niche left", option(nonZero(u8)), "00 __"],
  ["variants", Shape, "03 00 __ __ __ __ __ __"],
  ["an enum from 0", members(u8, 0, 1, 2), "03"],
  ["an enum from 1", members(u8, 1, 2), "00"],
  ["an enum from 5", members(u8, 5, 6), "04"],
  ["an enum near its end", members(u8, 253, 254), "ff"],
  ["an enum around 0", members(i8, -1, 0, 1), "02"],
  ["an enum with a wide gap", members(u8, 1, 254), "02"],
  ["a signed enum with a gap", members(i8, 0, 64), "01"],
  ["a big-endian enum", members(bigEndian(u16), 0, 1), "00 02"],
  ["an array", array(bool, 2), "02 __"],
  ["the larger of two niches", tuple(nonZero(u8), bool), "__ 02"],
  ["equal niches from the start", tuple(bool, u8, bool), "02 __ __"],
  ["equal niches of two widths", tuple(nonZero(u32), u8, nonZero(u8)), "00 00 00 00 __ __ __ __"],
  ["equal niches near the start", tuple(u8, bool, bool, u8), "__ 02 __ __"],
  ["equal niches near the end", tuple(u8, bool, bool), "__ __ 02"],
];

test.each([
  ...FORMATS,
  ...NONES.map(([name, inner, bytes]) => [`None of ${name}`, option(inner as never), null, bytes]),
])("%s", (_, layout: never, value: never, bytes: string) => {
  const place = init(layout, value);
  expect(picture(place)).toBe(bytes);
  const withPadding = (byte: string) => Buffer.from(bytes.replaceAll("__", byte).replaceAll(" ", ""), "hex");
  expect(Buffer.from((place as never as { bytes(): Uint8Array }).bytes())).toEqual(withPadding("00"));
  expect(fromBytes(layout, withPadding("cc")).unsafeRead()).toEqual(value);
});

test("a union's fields and a maybeUninit's value start at their first byte", () => {
  expect(picture(init(union({ a: u8, b: u32 }), { a: 1 }))).toBe("01 __ __ __");
  expect(picture(init(maybeUninit(u16), 1))).toBe("01 00");
});
