import { enumOf, f32, fromBytes, i8, init, inspect, transmute, u8, u64, zeroed } from "maybe-uninit";
import { expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";

const Level = enumOf(i8, { Low: -1, High: 5 });

test("only the members' values are valid, not those between them", () => {
  const valid = Array.from({ length: 256 }, (_, byte) => byte).filter((byte) => {
    const place = init(Level, "Low");
    place.bytes()[0] = byte;
    return place.isInit();
  });
  expect(valid).toEqual([5, 255]);
});

test.each([["Medium"], ["toString"], [5], [undefined]])(
  "%o is no member, and the error lists those that are",
  (value) => {
    expect(refusal(() => init(Level, value as never)).message).toMatch(/^invalid-value.*one of "Low", "High"/);
  },
);

test("of two names for a value, the first is read", () => {
  expect(init(enumOf(u8, { Ok: 0, Success: 0 }), "Success").read()).toBe("Ok");
});

test("a TypeScript enum gives its members, and not its reverse mapping", () => {
  enum Mode {
    Read = 1,
    Write = -2,
  }
  const layout = enumOf(i8, Mode);
  expect(fromBytes(layout, Int8Array.of(-2)).read()).toBe("Write");
  expect(kindOf(() => init(layout, "1" as never))).toBe("invalid-value");
});

test("a wide enum takes numbers and bigints", () => {
  const Wide = enumOf(u64, { One: 1, Last: 2n ** 64n - 1n });
  expect((["One", "Last"] as const).map((name) => transmute(init(Wide, name), u64).read())).toEqual([
    1n,
    2n ** 64n - 1n,
  ]);
});

test.each<[unknown, unknown]>([
  [u8, { A: 256 }],
  [u8, { A: -1 }],
  [u8, { A: 0.5 }],
  [u8, { A: "a" }],
  [u64, { A: 2 ** 60 }],
  [u8, ["A"]],
  [f32, { A: 0 }],
])("members that the integer cannot hold are no layout (%#)", (int, members) => {
  expect(kindOf(() => enumOf(int as never, members as never))).toBe("invalid-layout");
});

test("zeroed is a value only if a member is 0", () => {
  expect(zeroed(enumOf(u8, { B: 1, A: 0 })).read()).toBe("A");
  expect(inspect(zeroed(Level))).toMatchObject([{ value: 0, invalid: true }]);
});
