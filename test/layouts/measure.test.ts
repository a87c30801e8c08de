import { inspect } from "node:util";
import * as m from "maybe-uninit";
import { expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";

const fields = { kind: m.u8, gap: m.reserved(m.u8), pair: m.array(m.u32, 2), rest: m.flexible(m.u16) };
const TABLE = `struct, 12 bytes, aligned to 4
  offset   size  name  layout
       0      1  kind  u8
       1      1  gap   reserved
       4      8  pair  array(u32, 2)
      12      0  rest  flexible(u16)`;

test("fieldsOf gives the very layouts, with their offsets", () => {
  const listed = m.fieldsOf(m.struct(fields));
  expect(listed.map(({ name, offset }) => `${name}@${offset}`)).toEqual(["kind@0", "gap@1", "pair@4", "rest@12"]);
  for (const { name, layout } of listed) expect(layout).toBe(fields[name]);
  expect(m.fieldsOf(m.tuple(m.u8, m.u16))[1]).toMatchObject({ name: "1", offset: 2 });
  expect(m.fieldsOf(m.union({ a: m.u8, b: m.u16 }))[1]).toMatchObject({ name: "b", offset: 0 });
  expect(kindOf(() => m.fieldsOf(m.array(m.u8, 2)))).toBe("invalid-layout");
});

test("a layout prints as a table, in which a name is only text", () => {
  expect(inspect(m.struct(fields))).toBe(TABLE);
  expect(inspect(m.u16)).toBe("u16, 2 bytes, aligned to 2");
  expect(inspect(m.struct({ "\x1b[2J": m.u8 }))).toContain("\\u001b[2J");
});

test("a wrong declared size shows both sizes and the offsets", () => {
  expect(m.sizeOf(m.struct(fields, { size: 12 }))).toBe(12);
  expect(refusal(() => m.struct(fields, { size: 10 })).message).toBe(
    `invalid-layout: expected the declared 10 bytes, found a ${TABLE}`,
  );
  expect(refusal(() => m.union({ a: m.u32 }, { size: 8 })).message).toMatch(/declared 8 bytes, found a union, 4 bytes/);
});

test.each([
  [{}, 8, 4],
  [{ packed: true }, 5, 1],
  [{ packed: 2 }, 6, 2],
  [{ align: 16 }, 16, 16],
])("a union with %o", (options, size, align) => {
  const layout = m.union({ word: m.u32, bytes: m.array(m.u8, 5) }, options);
  expect([m.sizeOf(layout), m.alignOf(layout)]).toEqual([size, align]);
});
