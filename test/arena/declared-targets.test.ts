// A place may be made with another layout than the one that the pointer to it declares.
import * as m from "maybe-uninit";
import { describe, expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";

const { arena, array, bitfields, enumOf, refine, struct, u8, u16, u32, wasm32 } = m;
const { pointer } = wasm32;

const Counted = struct({ p: pointer(u8, { count: "n" }), n: u32 });
const Plain = struct({ p: pointer(u8), n: u32 });

describe("the declared target's rules apply at the hand-over", () => {
  const forms = {
    "alone": (inner) => [inner, (value) => value],
    "in a struct": (inner) => [struct({ a: u32, inner }), (inner) => ({ a: 1, inner })],
    "in an array": (inner) => [array(inner, 2), (value) => [value, value]],
    "in a union": (inner) => [m.union({ inner, a: u32 }), (inner) => ({ inner })],
    "in a variant": (inner) => [m.variants(u8, { A: u8, B: inner }), (value) => ({ tag: "B", value })],
  };

  test.each(Object.keys(forms))("a count, %s", (form) => {
    const heap = arena();
    const [[Declared], [Made, wrap]] = [forms[form](Counted), forms[form](Plain)];
    const holder = (n) => heap.init(pointer(Declared), heap.init(Made, wrap({ p: heap.init(u8, 1), n })));
    // In a union, the count belongs to the struct that holds the pointer.
    expect(kindOf(() => heap.address(holder(1e6)))).toBe("out-of-bounds");
    expect(heap.address(holder(1))).toBeGreaterThan(0);
  });

  test("a count, in an array of targets, behind a second pointer, in room and in a tail", () => {
    const heap = arena();
    const value = { p: heap.init(u8, 1), n: 2 };
    const tailed = (element) => struct({ a: u32, items: m.flexible(element) });
    const holders = [
      heap.init(pointer(Counted), heap.init(array(Plain, 1), [value])),
      heap.init(pointer(pointer(Counted)), heap.init(pointer(Plain), heap.init(Plain, value))),
      heap.init(pointer(m.maybeUninit(Counted)), heap.init(Plain, value)),
      heap.init(pointer(tailed(Counted)), heap.init(m.withLength(tailed(Plain), 1), { a: 1, items: [value] })),
    ];
    expect(holders.map((holder) => refusal(() => heap.address(holder))).map(({ kind, path }) => [kind, path])).toEqual([
      ["out-of-bounds", "0.p"],
      ["out-of-bounds", "p"],
      ["out-of-bounds", "p"],
      ["out-of-bounds", "items.0.p"],
    ]);
  });

  test("the place's own rules apply too", () => {
    const heap = arena();
    const holder = heap.init(pointer(Plain), heap.init(Counted, { p: heap.init(u8, 1), n: 2 }));
    expect(kindOf(() => heap.address(holder))).toBe("out-of-bounds");
  });

  test("a refine test", () => {
    const heap = arena();
    const Percent = pointer(refine(u8, (value) => value <= 100, "a percentage"));
    const Odd = refine(u8, (value) => value % 2 === 1, "an odd number");
    expect(refusal(() => heap.address(heap.init(Percent, heap.init(Odd, 201)))).message).toMatch(
      /^invalid-value.*a percentage/,
    );
    expect(heap.address(heap.init(Percent, heap.init(Odd, 99)))).toBeGreaterThan(0);
  });
});

describe("a target of another meaning is refused at the write, with the difference", () => {
  const tags = { tags: { A: 0, B: 1 } };
  test.each([
    [() => bitfields(u8, { a: 3, b: 5 }), bitfields(u8, { a: 5, b: 3 }), "a: expected 3 bits from bit 0, found 5 bits"],
    [() => bitfields(u8, { a: 3 }), bitfields(u8, { a: 3 }, { order: "msb" }), "found 3 bits from bit 5"],
    [() => bitfields(u8, { a: 3 }), bitfields(m.i8, { a: 3 }), "found 3 signed bits"],
    [() => bitfields(u16, { a: 3 }), m.bigEndian(bitfields(u16, { a: 3 })), "expected u16, found bigEndian(u16)"],
    [() => enumOf(u8, { A: 0, B: 1 }), enumOf(u8, { A: 1, B: 0 }), 'the value of "A": expected 0, found 1'],
    [() => enumOf(u8, { A: 0 }), enumOf(u8, { A: 0, B: 1 }), 'the value of "B": expected nothing, found 1'],
    [() => enumOf(u8, { A: 0 }), enumOf(u8, { A: 0 }, { open: true }), "open: expected false, found true"],
    [() => m.variants(u8, { A: u8, B: m.i8 }, tags), m.variants(u8, { B: u8, A: m.i8 }, tags), "expected u8, found i8"],
    [() => struct({ p: pointer(u32) }), struct({ p: pointer(u8) }), "p.*: expected u32, found u8"],
    [() => struct({ a: u8, b: u32 }), struct({ a: u8, b: u32 }, { packed: true }), 'of "b": expected 4, found 1'],
    [() => struct({ a: struct({ x: u8 }) }), struct({ a: struct({ y: u8 }) }), "a.x: expected u8, found nothing"],
    [() => struct({ a: array(u8, 2) }), struct({ a: array(u8, 3) }), "a.the length: expected 2, found 3"],
    [() => struct({ a: u8 }, { align: 2 }), struct({ a: u8 }), "expected 2 bytes, found 1"],
    [() => m.cstring(), m.cstring(4, { encoding: "latin1" }), "found cstring(4, Latin-1)"],
  ])("%#", (declare, Other, difference) => {
    const heap = arena();
    const Declared = pointer(declare());
    const other = heap.uninit(Other);
    for (const target of [other, heap.uninit(array(Other, 2)), m.ptrTo(other)]) {
      const { kind, message } = refusal(() => heap.init(Declared, target));
      expect([kind, message]).toEqual(["invalid-value", expect.stringContaining(difference)]);
    }
    const holder = heap.init(Declared, m.ptrTo(other).cast(declare()));
    expect(holder.read().address).toBe(m.ptrTo(other).address);
  });

  test("so is a union's value", () => {
    const [Low, High] = [3, 5].map((a) => m.union({ bits: bitfields(u8, { a }) }));
    expect(refusal(() => m.init(Low, m.init(High, { bits: { a: 1 } }))).message).toContain("bits.a: expected 3 bits");
  });
});

test("layouts that lead back to themselves pass for each other when they are built twice", () => {
  const [First, Second] = [0, 1].map(() => {
    const Node = struct({ value: refine(u8, (value) => value < 9, "a digit"), next: m.option(pointer(() => Node)) });
    return Node;
  });
  const heap = arena();
  const first = heap.init(First, { value: 1, next: null });
  first.write("next", heap.init(Second, { value: 2, next: first }));
  expect(heap.address(first)).toBe(16);
});
