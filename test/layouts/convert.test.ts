import * as m from "maybe-uninit";
import { expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";
import { fromHex, hexOf } from "./hex.js";

const Octal = m.convert(m.cstring(4), { decode: (text) => parseInt(text, 8), encode: (n) => n.toString(8) });
const same = { decode: (value) => value, encode: (value) => value };

test("it has the bytes of its layout, and a value of its own", () => {
  const place = m.init(m.struct({ mode: Octal }), { mode: 0o644 });
  expect([hexOf(place), place.read()]).toEqual(["36 34 34 00", { mode: 420 }]);
  expect(refusal(() => place.write("mode", 2 ** 20))).toMatchObject({ kind: "invalid-value", path: "mode" });
});

test("an error from either function passes through, and nothing is written", () => {
  const error = new m.MemoryError("limit", "mine");
  const refuse = (n: number) => {
    if (n === 13) throw error;
    return n;
  };
  const Pair = m.struct({ a: m.u8, b: m.convert(m.u8, { decode: refuse, encode: refuse }) });
  const place = m.init(Pair, { a: 1, b: 2 });
  expect(refusal(() => place.write({ a: 5, b: 13 }))).toBe(error);
  expect(place.read()).toEqual({ a: 1, b: 2 });
  expect(refusal(() => m.decode(Pair, fromHex("01 0d")))).toBe(error);
});

test("only a read runs decode, whose value may be anything", () => {
  let calls = 0;
  const place = m.fromBytes(m.convert(m.u8, { decode: () => void calls++, encode: () => 0 }), fromHex("01"));
  expect([place.isInit(), hexOf(place), m.inspect(place)[0].invalid, calls]).toEqual([true, "01", false, 0]);
  expect([place.read(), calls]).toEqual([undefined, 1]);
});

test("it keeps its layout's niche, padding and validity", () => {
  expect(hexOf(m.init(m.option(m.convert(m.bool, same)), null))).toBe("02");
  expect(hexOf(m.fromBytes(m.convert(m.tuple(m.u8, m.u16), same), fromHex("01 ff 02 00")))).toBe("01 00 02 00");
  expect(kindOf(() => m.fromBytes(m.convert(m.bool, same), fromHex("02")))).toBe("invalid-value");
  expect(
    m
      .zeroed(
        m.convert(
          m.refine(m.u8, () => true, "any"),
          same,
        ),
      )
      .isInit(),
  ).toBe(false);
});

test.each(["decode", "encode"])("%s may grow or free the memory", (side) => {
  let meanwhile = () => {};
  const Meddling = m.convert(m.u8, { ...same, [side]: (value) => (meanwhile(), value) });
  const wasm = new WebAssembly.Memory({ initial: 1 });
  const memory = m.memoryOver(wasm);
  const place = memory.uninit(m.tuple(Meddling, m.u8));
  const roundTrip = () => place.write([1, 2]).read();
  meanwhile = () => wasm.grow(1);
  expect(roundTrip()).toEqual([1, 2]);
  meanwhile = () => memory.free();
  expect(kindOf(roundTrip)).toBe("use-after-free");
});

test.each<[unknown, unknown]>([
  [m.u8, undefined],
  [m.u8, { decode: String }],
  [m.u8, { ...same, name: "x" }],
  [m.boxed(), same],
])("%o with %o is no layout", (layout, conversion) => {
  expect(kindOf(() => m.convert(layout as never, conversion as never))).toBe("invalid-layout");
});
