import { array, bigEndian, decode, f16, init, transmute, u16 } from "maybe-uninit";
import { expect, test } from "vitest";
import { kindOf } from "../support/refusal.js";
import { fromHex, hexOf } from "./hex.js";

const bitsOf = (values: number[]) =>
  transmute(init(array(f16, values.length), values), array(u16, values.length)).read();
const patterns = Array.from({ length: 0x7c00 }, (_, bits) => bits);
const finite = decode(array(f16, patterns.length), init(array(u16, patterns.length), patterns).bytes());

test("known values", () => {
  expect(decode(array(f16, 3), fromHex("003e 00c0 ff7b"))).toEqual([1.5, -2, 65504]);
  expect(decode(array(f16, 5), fromHex("0100 0080 007c 00fc 017c"))).toEqual([2 ** -24, -0, Infinity, -Infinity, NaN]);
  expect(hexOf(init(bigEndian(f16), 1.5))).toBe("3e 00");
  expect(kindOf(() => init(f16, 1n as never))).toBe("invalid-value");
});

test("every finite pattern comes back, with either sign", () => {
  expect(bitsOf(finite).join()).toBe(patterns.join());
  expect(bitsOf(finite.map((value) => -value)).join()).toBe(patterns.map((bits) => bits | 0x8000).join());
});

test("a tie goes to the even neighbour, and the next double on either side to the nearer one", () => {
  const ties = finite.map((value, bits) => (value + (finite[bits + 1] ?? 65536)) / 2);
  expect(bitsOf(ties).join()).toBe(patterns.map((bits) => bits + (bits & 1)).join());
  expect(bitsOf(ties.map((tie) => tie * (1 - 2 ** -52))).join()).toBe(patterns.join());
  expect(bitsOf(ties.map((tie) => tie * (1 + 2 ** -52))).join()).toBe(patterns.map((bits) => bits + 1).join());
});

test("what is out of range", () => {
  expect(bitsOf([1e300, -Infinity, NaN, 5e-324, -1e-9])).toEqual([0x7c00, 0xfc00, 0x7e00, 0, 0x8000]);
});
