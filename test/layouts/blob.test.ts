import { array, blob, init, inspect, option, sizeOf, struct, u8, uninit, zeroed } from "maybe-uninit";
import { expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";

test("a write and a read both copy, and the copy shows no other bytes", () => {
  const given = Buffer.from([1, 2, 3]);
  const place = init(struct({ a: u8, id: blob(3) }), { a: 9, id: given });
  given.fill(0);
  place.read("id").fill(0);
  expect(place.read("id")).toStrictEqual(Uint8Array.of(1, 2, 3));
  expect(place.read("id").buffer.byteLength).toBe(3);
});

test.each([[new Uint8Array(1)], [new Uint8Array(3)], [new Uint16Array(1)], [[1, 2]], ["ab"], [null]])(
  "%o is refused, and changes nothing",
  (value) => {
    const place = init(blob(2), Uint8Array.of(7, 8));
    expect(refusal(() => place.write(value as never)).message).toMatch(/^invalid-value.*a Uint8Array of 2 bytes/);
    expect([...place.read()]).toEqual([7, 8]);
  },
);

test("it is one slot with no niche, which zero fills", () => {
  const Holder = struct({ id: blob(2) });
  expect(kindOf(() => uninit(Holder).unsafeRead())).toBe("uninit-read");
  expect(kindOf(() => zeroed(Holder).read("id.0" as never))).toBe("out-of-bounds");
  expect(inspect(uninit(Holder)).map(({ path }) => path)).toEqual(["id", "id"]);
  expect([[...zeroed(Holder).read("id")], sizeOf(option(Holder))]).toEqual([[0, 0], 3]);
});

test("many of them, and one of no bytes", () => {
  const place = uninit(array(blob(2), 3000)).fill((index) => Uint8Array.of(index, index >> 8));
  expect([...place.read()[2999]]).toEqual([183, 11]);
  expect(init(blob(0), new Uint8Array()).read()).toHaveLength(0);
});
