import {
  aarch64,
  alignOf,
  enumOf,
  i686,
  init,
  offsetOf,
  sizeOf,
  struct,
  u8,
  u32,
  wasm32,
  wasm64,
  win64,
  x86_64,
  zeroed,
} from "maybe-uninit";
import { expect, test } from "vitest";
import { kindOf } from "../support/refusal.js";

const ABIS = { wasm32, wasm64, aarch64, x86_64, win64, i686 };

test.each([
  ["wasm32", "4/4", "4/4", "8/8"],
  ["wasm64", "8/8", "8/8", "8/8"],
  ["aarch64", "8/8", "8/8", "8/8"],
  ["x86_64", "8/8", "8/8", "8/8"],
  ["win64", "8/8", "4/4", "8/8"],
  ["i686", "4/4", "4/4", "8/4"],
])("%s has pointers of %s, longs of %s and wide numbers of %s", (name, pointer, long, wide) => {
  const measured = (...keys: string[]) => [
    ...new Set(keys.map((key) => `${sizeOf(ABIS[name][key])}/${alignOf(ABIS[name][key])}`)),
  ];
  expect(measured("usize", "isize", "ptr", "nonNull")).toEqual([pointer]);
  expect(measured("long", "ulong")).toEqual([long]);
  expect(measured("u64", "i64", "f64")).toEqual([wide]);
});

test("{ u32, u64 } is not the same everywhere", () => {
  expect([wasm32, i686].map(({ u64 }) => sizeOf(struct({ a: u32, b: u64 })))).toEqual([16, 12]);
});

test("the times of a WASI filestat come after padding", () => {
  const { u64 } = wasm32;
  const Filestat = struct({ dev: u64, ino: u64, type: u8, nlink: u64, size: u64, atim: u64, mtim: u64, ctim: u64 });
  expect((["atim", "mtim", "ctim"] as const).map((time) => offsetOf(Filestat, time))).toEqual([40, 48, 56]);
});

test("a word is a number with 32 bits and a bigint with 64, signed as its name says", () => {
  expect([init(win64.long, -1).read(), init(x86_64.long, -1n).read(), init(wasm32.isize, -1).read()]).toEqual([
    -1,
    -1n,
    -1,
  ]);
  expect(kindOf(() => init(x86_64.usize, 1 as never))).toBe("invalid-value");
  expect(kindOf(() => init(i686.ulong, -1))).toBe("invalid-value");
});

test.each(Object.entries(ABIS))("on %s zero is a ptr and no nonNull", (_, abi) => {
  expect([zeroed(abi.ptr).isInit(), zeroed(abi.nonNull).isInit()]).toEqual([true, false]);
});

test("a layout built on an i686 integer keeps its alignment", () => {
  expect(alignOf(enumOf(i686.u64, { A: 0 }))).toBe(4);
});
