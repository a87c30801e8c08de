import * as m from "maybe-uninit";
import { func, inOut, out, ref } from "maybe-uninit/ffi";
import { describe, expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";
import { bound, COLD_AND_HOT, refused } from "./module.js";

const { array, cstring, i32, struct, u8, u16, u32, unit, wasm32 } = m;
const { pointer, voidPointer } = wasm32;
const Point = struct({ x: i32, y: i32 });

describe.each(COLD_AND_HOT)("%s", (_, warm) => {
  test("a count may be a product", () => {
    const made = bound(func([voidPointer({ count: "1*2" }), i32, m.i64], unit));
    const bytes = new Uint8Array(12);
    warm(() => made.f(bytes, 3, 4));
    made.f(bytes, 3, 4);
    made.f(bytes, 0, 2n ** 62n);
    for (const factors of [
      [3, 5],
      [-3, -4],
      [0, -1],
      [2 ** 16, 2n ** 48n],
    ])
      expect(refused(made, bytes, ...factors)).toBe("out-of-bounds at f.0");
  });

  test("a count may be a fixed number", () => {
    const made = bound(func([pointer(cstring(), { count: "=20" }), ref(u8, { count: "2*=2" }), u8], unit));
    warm(() => made.f(new Uint8Array(256), [1, 2], 1));
    made.f(new Uint8Array(20), [1, 2], 1);
    expect(refused(made, new Uint8Array(19), [1, 2], 1)).toBe("out-of-bounds at f.0");
    expect(refused(made, new Uint8Array(20), [1, 2, 3], 2)).toBe("out-of-bounds at f.1");
  });

  test("zeros fill a short string up to a fixed count", () => {
    const { f } = bound(func([ref(cstring(), { count: "=6" })], ref(u8, { count: "=6" })), (_, text) => text);
    warm(() => f("x".repeat(20)));
    expect([f("x".repeat(20)), f("a")]).toEqual([Array(6).fill(120), [97, 0, 0, 0, 0, 0]]);
  });

  test("an out counts a result, and text that is counted keeps its NULs", () => {
    const { f, c } = bound(
      func([out(u32)], ref(cstring(), { count: "0" })),
      (c, length) => ((c.bytes[length] = 3), 16),
    );
    c.bytes.set(Buffer.from("a\0bc"), 16);
    warm(f);
    expect(f()).toEqual(["a\0b", 3]);
    c.bytes[17] = 0xff;
    expect(refusal(f)).toMatchObject({ kind: "invalid-value", path: "f.return" });
  });

  test("an out of a ref gives a copy, which another output may count", () => {
    const signature = func([i32, out(ref(u16, { count: "2" })), out(u8)], i32, { ok: (code) => code === 0 });
    const { f, c } = bound(signature, (c, code, list, length) => {
      if (code === 0) [c.bytes[list], c.bytes[length]] = [16, 2];
      return code;
    });
    c.bytes.set([1, 0, 2, 0, 3, 0], 16);
    warm(() => f(0));
    expect([f(0), f(1)]).toEqual([
      [0, [1, 2], 2],
      [1, undefined, undefined],
    ]);
  });

  test("a callback gets all of a counted text", () => {
    const Visit = func([ref(cstring(), { count: "1" }), u32], unit);
    const { f, c } = bound(func([Visit], unit), (c, visit) => c.callPointer(visit, 16, 3));
    c.bytes.set(Buffer.from("a\0bc"), 16);
    warm(() => f(() => {}));
    const seen = [];
    f((text) => seen.push(text));
    expect(seen).toEqual(["a\0b"]);
  });

  test("a callback fills C's own bytes, within their count, and only until it returns", () => {
    const Read = func([out(u8, { count: "1" }), u32], unit);
    const { f, c } = bound(func([Read], unit), (c, read) => c.callPointer(read, 16, 3));
    warm(() => f(() => {}));
    let kept;
    f((buffer) => {
      expect(kindOf(() => buffer.read(0))).toBe("uninit-read");
      expect(kindOf(() => buffer.write(3, 1))).toBe("out-of-bounds");
      kept = buffer.fill(0, 2, (index) => 5 + index);
    });
    expect(c.slice(16, 4)).toEqual([5, 6, 0, 0]);
    expect(kindOf(() => kept.write(0, 1))).toBe("use-after-free");
  });
});

test.each([
  ["three factors", () => func([ref(u8, { count: "1*1*1" }), i32], unit)],
  ["a missing factor", () => func([ref(u8, { count: "1*" }), i32], unit)],
  ["a float factor", () => func([ref(u8, { count: "1*2" }), i32, m.f32], unit)],
  ["an out that is no integer", () => func([out(m.f32)], ref(u8, { count: "0" }))],
])("a count of %s is refused", (_, declare) => {
  expect(refusal(declare)).toMatchObject({
    kind: "invalid-layout",
    message: expect.stringContaining("integer parameter"),
  });
});

test("only a callback has an out with a count", () => {
  expect(refusal(bound(func([out(u8, { count: "1" }), u32], unit)).f).message).toContain("only for a callback");
});

test("an inOut counts by what goes in, and a result by what comes out", () => {
  const signature = func([ref(u8, { count: "1" }), inOut(u32)], ref(u8, { count: "1" }));
  const { f } = bound(signature, (c, list, length) => (c.bytes[length]--, list));
  expect(f([1, 2, 3], 3)).toEqual([[1, 2], 2]);
});

test("only the counted elements are copied, both ways", () => {
  const { f, c } = bound(func([pointer(u16, { count: "1" }), u32, func([], unit)], unit), (c, list, _, callback) => {
    c.sizes = [...c.live.values()];
    c.bytes[list] = 7;
    c.callPointer(callback);
  });
  const list = new Uint16Array(10_000);
  f(list, 2, () => void (list[2] = 9));
  expect([c.sizes, ...list.subarray(0, 3)]).toEqual([[4], 7, 0, 9]);
});

describe("with no count, C gets at least one valid element", () => {
  test("an empty place is refused, unless it is of numbers", () => {
    for (const parameter of [pointer(Point), pointer(m.maybeUninit(Point)), ref(Point)]) {
      const made = bound(func([parameter], unit));
      using heap = made.lib.arena();
      expect(refused(made, heap.uninit(array(Point, 0)))).toBe("out-of-bounds at f.0");
    }
    const { f, c, lib } = bound(func([pointer(m.f64)], unit));
    using heap = lib.arena();
    f(heap.uninit(array(m.f64, 0)));
    expect([...c.live.values()]).toEqual([8]);
  });

  test("that holds for a field, and for a place that a field leads to", () => {
    const Path = struct({ points: pointer(Point) });
    const made = bound(func([ref(Path)], unit));
    using heap = made.lib.arena();
    const path = { points: heap.uninit(array(Point, 0)) };
    for (const argument of [path, heap.init(Path, path)])
      expect(refused(made, argument)).toBe("out-of-bounds at f.0.points");
  });

  test.each([
    ["a key", ref(array(u8, 32)), Buffer.alloc(0)],
    ["a key to fill", pointer(m.maybeUninit(array(u8, 32))), Buffer.alloc(0)],
    ["keys", ref(m.blob(32)), []],
    ["a struct with a pointer", ref(struct({ name: pointer(cstring()) })), []],
    ["a copy of such a place", ref(struct({ n: m.nonZero(u8) })), m.uninit(array(struct({ n: m.nonZero(u8) }), 0))],
  ])("zeros do not pass for %s", (_, parameter, empty) => {
    expect(refused(bound(func([parameter], unit)), empty)).toBe("out-of-bounds at f.0");
  });

  test("they do where they are a value", () => {
    const { f, c } = bound(func([ref(Point)], unit), (c, address) => void (c.seen = c.slice(address, 8)));
    f([]);
    expect(c.seen).toEqual(new Array(8).fill(0));
  });

  test("a count of 0 lets anything be empty", () => {
    const { f, lib, calls } = bound(
      func([ref(array(u8, 32), { count: "2" }), pointer(Point, { count: "2" }), u32], unit),
    );
    using heap = lib.arena();
    f(Buffer.alloc(0), heap.uninit(array(Point, 0)), 0);
    expect(calls).toHaveLength(1);
  });
});

test.each([
  ["1", "parameter 1"],
  ["1*1", 'the count "1*1"'],
  ["=5", "the declared length"],
])("an error names the count %s in words", (count, words) => {
  const { f } = bound(func([ref(u8, { count }), u32], unit));
  expect(refusal(() => f([1, 2], 3)).message).toContain(`expected ${words} to be from 0 to the target's length, 2`);
});
