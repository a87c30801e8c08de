import * as m from "maybe-uninit";
import { expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";

const hex = (place) => Buffer.from(place.bytes()).toString("hex");

test.each(
  [8, 16, 32, 64, 128].flatMap((bits) => [
    ["u", bits],
    ["i", bits],
  ]),
)("%s%i holds its whole range, and nothing wraps", (sign, bits) => {
  const layout = m[sign + bits];
  const cast = bits > 32 ? BigInt : Number;
  const min = sign === "u" ? 0n : -(2n ** BigInt(bits - 1));
  const max = min + 2n ** BigInt(bits) - 1n;
  expect([m.sizeOf(layout), m.alignOf(layout)]).toEqual([bits / 8, bits / 8]);
  for (const value of [min, max, 1n].map(cast)) {
    expect(m.init(layout, value).read()).toBe(value);
    expect(m.init(m.bigEndian(layout), value).read()).toBe(value);
    expect([...m.init(m.bigEndian(layout), value).bytes()]).toEqual([...m.init(layout, value).bytes()].reverse());
  }
  expect(hex(m.init(layout, cast(1)))).toBe("01".padEnd(bits / 4, "0"));
  for (const bad of [
    cast(min - 1n),
    cast(max + 1n),
    1.5,
    NaN,
    Infinity,
    "1",
    null,
    undefined,
    true,
    Object(cast(1)),
    Symbol(),
    bits > 32 ? 1 : 1n,
  ]) {
    expect(kindOf(() => m.init(layout, bad))).toBe("invalid-value");
  }
});

test("floats take any number", () => {
  for (const value of [NaN, -0, Infinity, 0.1]) expect(m.init(m.f64, value).read()).toBe(value);
  expect(m.init(m.f32, 0.1).read()).toBe(Math.fround(0.1));
  expect(hex(m.init(m.f32, 1))).toBe("0000803f");
  expect(kindOf(() => m.init(m.f32, 1n))).toBe("invalid-value");
});

test("bool is a byte of 0 or 1", () => {
  expect([hex(m.init(m.bool, true)), m.fromBytes(m.bool, Uint8Array.of(0)).read()]).toEqual(["01", false]);
  expect(kindOf(() => m.init(m.bool, 1))).toBe("invalid-value");
  expect(refusal(() => m.fromBytes(m.bool, Uint8Array.of(2))).message).toBe(
    "invalid-value (bytes 0..1): expected bool (true or false, stored as 1 or 0), found the bytes 02",
  );
});

test("char is one Unicode scalar", () => {
  expect([hex(m.init(m.char, "😀")), m.init(m.char, "😀").read(), m.zeroed(m.char).read()]).toEqual([
    "00f60100",
    "😀",
    "\0",
  ]);
  for (const bad of ["", "ab", "\ud800", "😀a", 97]) expect(kindOf(() => m.init(m.char, bad))).toBe("invalid-value");
  for (const code of [0xd800, 0xdfff, 0x110000])
    expect(kindOf(() => m.fromBytes(m.char, Uint32Array.of(code)))).toBe("invalid-value");
});

test("nonZero refuses zero both ways", () => {
  for (const [layout, zero] of [
    [m.u8, 0],
    [m.i32, -0],
    [m.u64, 0n],
  ])
    expect(kindOf(() => m.init(m.nonZero(layout), zero))).toBe("invalid-value");
  expect(kindOf(() => m.fromBytes(m.nonZero(m.u16), new Uint8Array(2)))).toBe("invalid-value");
  expect(m.fromBytes(m.nonZero(m.bigEndian(m.u16)), Uint8Array.of(1, 0)).read()).toBe(256);
});

test("refine tests each write and each read, on the value that a read gives", () => {
  const Sorted = m.refine(m.array(m.u8, 2), ([a, b]) => a <= b, "a sorted pair");
  const place = m.init(Sorted, Uint8Array.of(1, 2));
  expect(refusal(() => place.write([2, 1])).message).toContain("expected a sorted pair, found an array of 2");
  expect(kindOf(() => place.write(0, 1))).toBe("out-of-bounds");
  expect(place.read()).toEqual([1, 2]);
  place.bytes()[0] = 3;
  expect([kindOf(() => place.read()), place.isInit()]).toEqual(["invalid-value", false]);
  expect(
    kindOf(() =>
      m.init(
        m.refine(m.f32, (n) => n < 1, "below 1"),
        1 - 1e-12,
      ),
    ),
  ).toBe("invalid-value");
  expect(kindOf(() => m.zeroed(m.array(m.struct({ a: m.u8, b: Sorted }), 40)).unsafeRead("39.b"))).toBe("uninit-read");
});

test("an error from a user's test passes through unchanged", () => {
  const inner = new m.MemoryError("leak", "mine", "own.path");
  const Throws = m.refine(
    m.u8,
    () => {
      throw inner;
    },
    "anything",
  );
  expect(refusal(() => m.init(m.struct({ a: Throws }), { a: 1 }))).toBe(inner);
  expect(inner.path).toBe("own.path");
});

test.each([
  () => m.nonZero(m.f32),
  () => m.bigEndian(m.struct({ owned: m.boxed() })),
  () => m.refine(m.u8, "test", "text"),
  () => m.refine(m.unit, () => true, "text"),
  () => m.boxed({ drop: 1 }),
  () => m.boxed(() => {}),
  () => m.boxed({ dispose() {} }),
  () => m.sizeOf({ ...m.u8 }),
  () => m.uninit(undefined),
])("%s is invalid-layout", (make) => expect(kindOf(make)).toBe("invalid-layout"));
