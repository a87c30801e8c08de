// Open enums, and variants with chosen tags.
import * as m from "maybe-uninit";
import { expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";
import { fromHex, hexOf } from "./hex.js";

const Segment = m.enumOf(m.u32, { Null: 0, Load: 1 }, { open: true });

test("an open enum reads and writes what it does not list", () => {
  const table = "53 e5 74 64 01 00 00 00 00 00 00 00";
  expect(m.decode(m.array(Segment, 3), fromHex(table))).toEqual([0x6474e553, "Load", "Null"]);
  expect(hexOf(m.init(m.array(Segment, 3), [0x6474e553, 1, "Null"]))).toBe(table);
  for (const value of ["Other", -1, 2 ** 32, 1n])
    expect(kindOf(() => m.init(Segment, value as never))).toBe("invalid-value");
  expect(m.sizeOf(m.option(Segment))).toBe(8);
});

const cases = { Move: m.u8, Stop: m.unit };
const Command = m.variants(m.u8, cases, { tags: { Move: 9, Stop: 5 } });

test("chosen tags are the only valid ones, and leave a niche", () => {
  expect(hexOf(m.init(Command, { tag: "Move", value: 7 }))).toBe("09 07");
  expect(m.decode(Command, fromHex("05 ff")).tag).toBe("Stop");
  expect(kindOf(() => m.decode(Command, fromHex("00 00")))).toBe("invalid-value");
  expect(hexOf(m.init(m.option(Command), null))).toBe("04 00");
});

test.each([
  [{ Move: 1 }, "Stop"],
  [{ Move: 1, Stop: 1n }, "Stop"],
  [{ Move: 1, Stop: 256 }, "Stop"],
  [{ Move: 1, Stop: 2, Jump: 3 }, "Jump"],
])("%o are no tags", (tags, path) => {
  expect(refusal(() => m.variants(m.u8, cases, { tags } as never))).toMatchObject({ kind: "invalid-layout", path });
});
