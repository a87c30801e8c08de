// A decoded union or maybeUninit among plain values.
import { isDeepStrictEqual } from "node:util";
import { init, maybeUninit, struct, u8, u16, uninit, union } from "maybe-uninit";
import { expect, test } from "vitest";
import { kindOf } from "../support/refusal.js";

const Holder = struct({ word: union({ half: u16, byte: u8 }), later: maybeUninit(u8) });
const decoded = (word) => uninit(Holder).write("word", word).read();

test("JSON and structuredClone keep the bytes", () => {
  const copy = { word: { hex: "07 ??" }, later: { hex: "??" } };
  expect(JSON.parse(JSON.stringify(decoded({ byte: 7 })))).toEqual(copy);
  expect(structuredClone(decoded({ byte: 7 }))).toEqual(copy);
  expect(kindOf(() => init(Holder, copy as never))).toBe("invalid-value");
});

test("deep equality goes by the bytes and their state, as they are now", () => {
  const [first, second] = [decoded({ half: 7 }), decoded({ half: 7 })];
  expect(isDeepStrictEqual(first, second)).toBe(true);
  expect(isDeepStrictEqual(first, decoded({ byte: 7 }))).toBe(false);
  second.later.write(0);
  expect(isDeepStrictEqual(first, second)).toBe(false);
});
