import * as m from "maybe-uninit";
import { expect, test } from "vitest";
import { randomLayout } from "../support/random-layouts.js";
import { seeded } from "../support/random.js";
import { kindOf, refusal } from "../support/refusal.js";
import { fromHex } from "./hex.js";

const Record = m.struct({ id: m.u32, on: m.bool });
const Packet = m.bigEndian(m.struct({ count: m.u32, items: m.flexible(Record, "count") }));

test("from any source, at any alignment, with bytes to spare", () => {
  const bytes = fromHex("ff 07000000 01 ffffff ffff");
  const wasm = new WebAssembly.Memory({ initial: 1 });
  new Uint8Array(wasm.buffer).set(bytes);
  for (const source of [bytes, bytes.buffer, new DataView(bytes.buffer), Buffer.from(bytes), wasm])
    expect([m.decode(Record, source, 1), m.decode(Record, source, 1n)]).toEqual(Array(2).fill({ id: 7, on: true }));
});

test("trailing padding may be missing, and nothing else", () => {
  expect(m.decode(m.array(Record, 2), fromHex("01000000 00 ffffff 02000000 01"))).toHaveLength(2);
  expect(refusal(() => m.decode(m.array(Record, 2), new Uint8Array(14), 2))).toMatchObject({
    kind: "out-of-bounds",
    path: "1.on",
    range: [14, 15],
    message: expect.stringContaining("too short: expected 13 bytes, found 12"),
  });
  expect(kindOf(() => m.decode(m.cstring(4), fromHex("61 00")))).toBe("out-of-bounds");
});

test("a bad value is named, and its bytes count from the start of the source", () => {
  const error = refusal(() => m.decode(Packet, fromHex("ff 00000001 00000007 02"), 1));
  expect(error).toMatchObject({ kind: "invalid-value", path: "items.0.on", range: [9, 10] });
});

test("a counted tail takes its length from the bytes", () => {
  expect(m.decode(Packet, fromHex("00000000"))).toEqual({ count: 0, items: [] });
  expect(m.decode(Packet, fromHex("00000001 00000007 01")).items).toEqual([{ id: 7, on: true }]);
  expect(refusal(() => m.decode(Packet, fromHex("0000")))).toMatchObject({ kind: "out-of-bounds", path: "count" });
});

test.each([
  [m.u32, "out-of-bounds", "items", /the 4294967295 elements that "count" counts, found 30/],
  [m.u128, "out-of-bounds", "items", /too short/],
  [m.i32, "invalid-value", "count", /found -1/],
])("a count of all ones in 30 bytes is refused: %o", (count, kind, path, message) => {
  const layout = m.struct({ count, items: m.flexible(m.u8, "count") });
  const error = refusal(() => m.decode(layout, new Uint8Array(30).fill(0xff)));
  expect(error).toMatchObject({ kind, path, message: expect.stringMatching(message) });
});

test("a tail with no count needs withLength", () => {
  const Open = m.struct({ items: m.flexible(m.u8) });
  expect(refusal(() => m.decode(Open, fromHex("0102"))).message).toMatch(/^invalid-layout.*withLength/);
  expect(m.decode(m.withLength(Open, 1), fromHex("0102"))).toEqual({ items: [1] });
});

test.each([-1, 0.5, 3, 2n ** 64n, NaN, "0", null])("%o is no offset", (offset) => {
  expect(kindOf(() => m.decode(m.u8, new Uint8Array(2), offset as never))).toBe("out-of-bounds");
});

test("fromBytes says which way the length is wrong", () => {
  expect(refusal(() => m.fromBytes(m.u16, new Uint8Array(1))).message).toMatch(/the input is too short$/);
  expect(refusal(() => m.fromBytes(m.u16, new Uint8Array(3))).message).toMatch(/subarray.*decode/);
});

test("random layouts over damaged bytes give a value that writes back, or a MemoryError", () => {
  const random = seeded(12);
  const evaluate = (source: string) =>
    new Function("m", `return ${source.replaceAll(" as const", "").replaceAll(" as never", "")}`)(m);
  const counts = [m.u8, m.i16, m.bigEndian(m.u32), m.u64];
  const outcomes = new Map<string, number>();
  for (let round = 0; round < 250; round++) {
    const model = randomLayout(random, 3, ({ writable, source }) => writable && !source.includes("boxed"));
    let layout = evaluate(model.source);
    let place = m.init(layout, evaluate(model.value()));
    if (m.sizeOf(layout) > 0 && random.chance(50)) {
      const count = random.pick(counts);
      const items = Array(random.below(4)).fill(place.read());
      layout = m.struct({ count, items: m.flexible(layout, "count") }, { packed: random.chance(30) });
      place = m.init(m.withLength(layout, items.length), {
        count: count === m.u64 ? BigInt(items.length) : items.length,
        items,
      });
    }
    expect(() => m.decode(layout, place.bytes()), model.source).not.toThrow();
    for (let attempt = 0; attempt < 12; attempt++) {
      const bytes = place.bytes().slice(0, random.chance(25) ? random.below(place.bytes().length + 1) : undefined);
      for (let hits = random.below(4); hits > 0 && bytes.length; hits--)
        bytes[random.below(bytes.length)] = random.pick([0, 1, 0x80, 0xff, random.below(256)]);
      let outcome = "value";
      let value;
      try {
        value = m.decode(layout, bytes);
      } catch (error) {
        if (!(error instanceof m.MemoryError)) throw error;
        outcome = error.kind;
      }
      outcomes.set(outcome, (outcomes.get(outcome) ?? 0) + 1);
      if (outcome === "value") m.init(value?.items ? m.withLength(layout, value.count) : layout, value);
    }
  }
  expect([...outcomes.keys()].sort()).toEqual(["invalid-value", "out-of-bounds", "value"]);
  expect(Math.min(...outcomes.values())).toBeGreaterThan(100);
});
