import { runInNewContext } from "node:vm";
import { array, bool, f32, f64, init, memoryOver, struct, u8, u16, u32, u64, uninit, zeroed } from "maybe-uninit";
import { describe, expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";

const Padded = struct({ a: u8, b: u32 });

test.each([-1, 1.5, NaN, "3", undefined])("the length %s is invalid-layout", (length) =>
  expect(kindOf(() => array(u8, length))).toBe("invalid-layout"),
);

test("a write takes any typed array whose values fit", () => {
  const Words = array(u16, 2);
  for (const source of [
    Uint16Array.of(9, 1, 2).subarray(1),
    Buffer.from([1, 2]),
    Float64Array.of(1, 2),
    runInNewContext("Uint16Array.of(1, 2)"),
  ]) {
    expect(init(Words, source).read()).toEqual([1, 2]);
    expect(init(struct({ tag: u8, words: Words }), { tag: 0, words: source }).read("words")).toEqual([1, 2]);
  }
  expect(refusal(() => init(Words, Int16Array.of(1, -1)))).toMatchObject({ kind: "invalid-value", path: "1" });
  expect(refusal(() => init(Words, new Uint16Array(3))).message).toContain(
    "expected an array of 2, found an array of 3",
  );
  for (const bad of ["ab", new DataView(new ArrayBuffer(4)), new Array(2), { length: 2, 0: 1, 1: 2 }])
    expect(kindOf(() => init(Words, bad))).toBe("invalid-value");
});

test("view shares the bytes", () => {
  const place = zeroed(array(f64, 2));
  place.view()[1] = 0.5;
  place.write(0, 2);
  expect([place.read(), place.view()]).toEqual([[2, 0.5], Float64Array.of(2, 0.5)]);
  expect(zeroed(array(u64, 1)).view()).toEqual(BigUint64Array.of(0n));
  expect(
    kindOf(() =>
      zeroed(struct({ a: u8, b: array(f32, 1) }, { packed: true }))
        .at("b")
        .view(),
    ),
  ).toBe("misaligned");
});

// The lengths take the one-by-one, the interpreted and the generated loop.
describe.each([4, 100, 5000])("fill of %i", (length) => {
  const Records = array(Padded, length);
  const record = (index) => ({ a: index & 255, b: index });
  const middle = length / 2;
  const written = (place) => place.transpose().filter((element) => element.isInit()).length;

  test("calls in ascending order, once each", () => {
    const calls = [];
    const values = uninit(Records)
      .fill((index) => record(calls.push(index) - 1))
      .assumeInit();
    expect(values).toEqual(Array.from({ length }, (_, index) => record(index)));
    expect(calls).toEqual(values.map(({ b }) => b));
  });

  test("lets the callback read the elements before its own, and no others", () => {
    const place = uninit(Records);
    place.fill((index) => {
      if (index % 50 === 2)
        expect([place.unsafeRead(index - 1), place.at(index).isInit()]).toEqual([record(index - 1), false]);
      return record(index);
    });
    expect(place.isInit()).toBe(true);
  });

  test("un-writes what it wrote when the callback throws, and nothing else", () => {
    const place = uninit(Records)
      .write(0, record(7))
      .write(length - 1, record(8));
    const failure = new Error("half-way");
    expect(() =>
      place.fill(1, length, (index) => {
        if (index === middle) throw failure;
        return record(index);
      }),
    ).toThrow(failure);
    expect([written(place), place.read(0), place.read(length - 1)]).toEqual([2, record(7), record(8)]);
  });

  test("names the element that it refuses, and stores none of it", () => {
    const bytes = new Uint8Array(length * 8).fill(0xee);
    const place = memoryOver(bytes).uninit(Records, 0);
    const error = refusal(() => place.fill((index) => ({ a: 1, b: index === middle ? -1 : 1 })));
    expect(error).toMatchObject({
      kind: "invalid-value",
      path: `${middle}.b`,
      range: [middle * 8 + 4, middle * 8 + 8],
    });
    expect([written(place), bytes[middle * 8]]).toEqual([0, 0xee]);
  });

  test("goes on when the callback moves the bytes to a buffer of their own", () => {
    const place = uninit(array(u8, length));
    place.fill((index) => (index === middle ? place.at(0).bytes().length : 1));
    expect(place.unsafeAssumeInit()).toEqual(new Array(length).fill(1));
  });

  test("a read finds one bad element among good ones", () => {
    const gap = uninit(Records)
      .fill(record)
      .take(`${length - 1}.b`)[1];
    expect(refusal(() => gap.unsafeAssumeInit())).toMatchObject({ kind: "uninit-read", path: `${length - 1}.b` });
    const flags = uninit(array(bool, length)).fill(() => true);
    flags.bytes()[middle] = 2;
    expect(refusal(() => flags.read())).toMatchObject({ kind: "invalid-value", path: `${middle}` });
  });
});
