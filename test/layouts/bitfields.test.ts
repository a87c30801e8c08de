import {
  bigEndian,
  bitfields,
  f32,
  i8,
  init,
  inspect,
  memoryOver,
  struct,
  transmute,
  u8,
  u16,
  u32,
  u64,
  uninit,
  zeroed,
} from "maybe-uninit";
import { expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";

test("fields of a signed integer are signed", () => {
  const Signed = bitfields(i8, { a: 1, b: 7 });
  expect(transmute(init(u8, 0x81), Signed).read()).toEqual({ a: -1, b: -64 });
  expect(kindOf(() => init(Signed, { a: 1, b: 0 }))).toBe("invalid-value");
});

test("the widest field is exact", () => {
  const value = { low: 2047, high: Number.MAX_SAFE_INTEGER };
  const place = init(bitfields(u64, { low: 11, high: 53 }), value);
  expect([place.read(), transmute(place, u64).read()]).toEqual([value, 2n ** 64n - 1n]);
});

test.each([[{ a: 8, b: 0 }], [{ a: -1, b: 0 }], [{ a: 0.5, b: 0 }], [{ a: true, b: 0 }], [{ b: 0 }]])(
  "%o is refused by its field, and changes nothing",
  (value) => {
    const place = init(struct({ flags: bitfields(u8, { b: 1, a: 3 }) }), { flags: { a: 7, b: 1 } });
    expect(refusal(() => place.write("flags", value as never))).toMatchObject({
      kind: "invalid-value",
      path: "flags.a",
    });
    expect(place.read("flags")).toEqual({ a: 7, b: 1 });
  },
);

test.each<[string, unknown, unknown]>([
  ["too many bits", u8, { a: 5, b: 4 }],
  ["a field after the last bit", u8, { a: 8, b: 1 }],
  ["no bits", u8, { a: 0 }],
  ["no fields", u8, {}],
  ["more bits than a number holds", u64, { a: 54 }],
  ["a name that JavaScript would move to the front", u8, { a: 1, 0: 1 }],
  ["a name with a dot", u8, { "a.b": 1 }],
  ["a float", f32, { a: 1 }],
])("%s is no layout", (_, int, widths) => {
  expect(kindOf(() => bitfields(int as never, widths as never))).toBe("invalid-layout");
});

test("any other name is only text", () => {
  const value = { ["__proto__"]: 1, constructor: 2 };
  const place = init(bitfields(u8, { ["__proto__"]: 1, constructor: 2 }), value as never);
  expect(Object.entries(place.read())).toEqual(Object.entries(value));
});

test("it is one slot, which zero fills", () => {
  const Holder = struct({ flags: bitfields(u16, { a: 3 }) });
  expect(kindOf(() => uninit(Holder).write("flags.b" as never, 1 as never))).toBe("out-of-bounds");
  expect(kindOf(() => uninit(Holder).unsafeRead())).toBe("uninit-read");
  expect(zeroed(Holder).read()).toEqual({ flags: { a: 0 } });
  expect(inspect(uninit(Holder)).map(({ path }) => path)).toEqual(["flags", "flags"]);
});

test.each([
  [u32, 0],
  [bigEndian(u32), 3],
])("a read needs only the bytes that hold a field, and ignores the other bits", (int, offset) => {
  const memory = memoryOver(new Uint8Array(4).fill(0xff));
  const pointer = memory.ptr(bitfields(int, { a: 3 }));
  memory.ptr(u8, 3 - offset).write(0);
  expect(kindOf(() => pointer.read())).toBe("uninit-read");
  memory.ptr(u8, offset).write(0xfa);
  expect(pointer.read()).toEqual({ a: 2 });
});

test("bytes that hold no field and were never written show as zero", () => {
  const memory = memoryOver(new Uint8Array(4).fill(0xaa));
  const place = memory.uninit(bitfields(u32, { a: 3 }));
  memory.ptr(u8).write(1);
  expect([...place.bytes()]).toEqual([1, 0, 0, 0]);
});
