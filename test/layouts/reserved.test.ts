import * as m from "maybe-uninit";
import { expect, test } from "vitest";
import { refusal } from "../support/refusal.js";
import { fromHex, hexOf } from "./hex.js";

const Gapped = m.struct({ a: m.u8, gap: m.reserved(m.array(m.u8, 3)), b: m.u8 });

test("it needs no write, is in no value, and shows no old byte", () => {
  const place = m.memoryOver(new Uint8Array(5).fill(0xee)).uninit(Gapped).write("a", 1).write("b", 2);
  expect(place.read()).toStrictEqual({ a: 1, b: 2 });
  expect(hexOf(place)).toBe("01 00 00 00 02");
  expect(hexOf(m.fromBytes(Gapped, fromHex("01 ff ff ff 02")))).toBe("01 00 00 00 02");
  expect(m.inspect(place).map(({ padding }) => padding)).toEqual([false, true, true, true, false]);
});

test("it has its layout's alignment, and none of its niches", () => {
  const Wide = m.struct({ a: m.u8, gap: m.reserved(m.nonZero(m.u32)) });
  expect([m.sizeOf(Wide), m.alignOf(Wide), m.sizeOf(m.option(Wide))]).toEqual([8, 4, 12]);
});

test("it stays zero in a long array", () => {
  const bytes = new Uint8Array(15_000).fill(0xee);
  const place = m.memoryOver(bytes).uninit(m.array(Gapped, 3000));
  expect(hexOf(place.fill(() => ({ a: 1, b: 2 })))).toBe(Array(3000).fill("01 00 00 00 02").join(" "));
});

test.each([m.uninit, m.option, m.tuple, (gap) => m.array(gap, 2), (gap) => m.union({ gap })])(
  "it stands only in a struct: %o",
  (use) => expect(refusal(() => use(m.reserved(m.u8) as never)).message).toMatch(/^invalid-layout.*field of a struct/),
);
