// What library.c must do on every host. It needs no test runner, so that it runs on other platforms too.
import { deepStrictEqual as same, throws } from "node:assert";
import * as m from "maybe-uninit";
import { func, out, ref } from "maybe-uninit/ffi";
import type { AbiName } from "../shapes.js";

const { cstring, f32, f64, i32, struct, u8, unit } = m;

export const Point = struct({ x: f64, y: f64 });
const Rect = struct({ x: f64, y: f64, width: f64, height: f64 });
const Color = struct({ red: f32, green: f32, blue: f32 });
const Change = func([i32], i32);
const Mixed = func([m.i8, f64, i32], f64);
const Halve = func([m.i64], f64);
const integers = (count: number) => func(new Array(count).fill(i32), i32);

const shapeFor = (abi) =>
  struct({ name: abi.pointer(cstring()), points: abi.pointer(Point, { count: "count" }), count: abi.usize });

export const signaturesFor = (abi) => ({
  live_blocks: func([], i32),
  middle: func([Point, ref(Point)], Point),
  negate: func([m.i64], m.i64),
  skip: func([ref(cstring(), { count: "1" }), abi.usize], ref(cstring())),
  measure: func([ref(shapeFor(abi)), out(f64)], i32, { ok: (length) => length >= 0 }),
  map: func([abi.pointer(i32, { count: "1" }), abi.usize, Change], unit),
  keep: func([Change], unit),
  fire: func([i32], i32),
  total: func([i32, m.i8, f32, i32, f64], f64, { variadicFrom: 1 }),
  grow: func([abi.usize, ref(cstring()), abi.pointer(u8), out(abi.usize)], unit),
  trap: func([ref(cstring()), abi.pointer(i32), out(i32)], unit),
  rects: func([Rect, Rect, Rect, f64], f64),
  colors: func([Color, Color, Color, f32], f64),
  after_blank: func([struct({ unused: m.reserved(f32) }), f64, i32], f64),
  after_tailed: func([struct({ x: f32, tail: m.array(i32, 0) }), f64, i32], f64),
  eight: func([integers(8)], i32),
  nine: func([integers(9)], i32),
  mixed: func([Mixed], f64),
  halved: func([Halve], f64),
  run_hook: func([ref(struct({ run: abi.ptr })), i32], i32),
});

/** It gives that value, except on the machines that refuse it. */
function gives(call: () => unknown, value: unknown, on: AbiName, refusing: AbiName[], kind = "invalid-layout") {
  if (refusing.includes(on)) throws(call, { kind });
  else same(call(), value);
}

const digits = (...values: number[]) => values.reduce((sum, value) => sum * 10 + value);

/** Runs something in a callback, once. */
function inside(c, action: () => unknown) {
  let result;
  c.map(new Int32Array(1), 1, () => ((result = action()), 0));
  return result;
}

/** Each gets the library, its functions and the name of its ABI. */
export type Checks = Record<string, (lib, c, on: AbiName) => void | Promise<void>>;

export const CHECKS: Checks = {
  "numbers, text and structs go both ways"(_, c, on) {
    gives(() => c.middle({ x: 1, y: 2 }, m.init(Point, { x: 3, y: 6 })), { x: 2, y: 4 }, on, ["i686"]);
    same(c.negate(2n ** 63n - 1n), 1n - 2n ** 63n);
    same(c.skip("größe", 4), "ße");
    throws(() => c.skip("ab", 4), { kind: "out-of-bounds" });
    same(c.total(2, -2, 0.5, 3, 4), 11);
  },

  "structs of floats arrive whole once the registers have run out"(_, c, on) {
    const rect = (y: number) => ({ x: 1, y, width: 9, height: 4 });
    const color = (green: number) => ({ red: 1, green, blue: 4 });
    gives(() => c.rects(rect(9), rect(2), rect(3), 0.5), 1234.5, on, ["i686"]);
    gives(() => c.colors(color(9), color(2), color(3), 0.5), 1234.5, on, ["i686"]);
  },

  "a member that holds no value shifts no argument"(_, c, on) {
    gives(() => c.after_blank({}, 1, 2), 12, on, ["i686"]);
    gives(() => c.after_tailed({ x: 1, tail: [] }, 2, 3), 123, on, ["i686", "x86_64", "aarch64"]);
  },

  "a graph is handed over, and an output depends on success"(lib, c, on) {
    using heap = lib.arena();
    const points = heap.init(m.array(Point, 2), [
      { x: 1, y: 0 },
      { x: 4, y: 0 },
    ]);
    const usize = m.sizeOf(m[on].usize) === 4 ? Number : BigInt;
    const shape = (count) => ({ name: heap.string("line"), points, count: usize(count) });
    same(c.measure(shape(2)), [4, 3]);
    same(c.measure(heap.init(shapeFor(m[on]), shape(0))), [-1, undefined]);
    throws(() => c.measure(shape(3)), { kind: "out-of-bounds", path: "measure.0.points" });
  },

  "callbacks run, call again and throw"(lib, c) {
    const items = Int32Array.of(1, 2);
    c.map(items, 2, (n) => n + c.skip("abc", n).length * 10);
    same([...items], [21, 12]);
    throws(() => c.map(items, 2, (n) => (n === 21 ? JSON.parse("{") : 5)), SyntaxError);
    same([...items], [0, 5]);
    using lasting = lib.callback(Change, (n) => -n);
    c.keep(lasting);
    same(c.fire(3), -3);
    same(c.run_hook({ run: lasting.address }, 4), -4);
  },

  "a callback gets more integers than there are registers"(_, c, on) {
    same(c.eight(digits), 12345662);
    gives(() => c.nine(digits), 123456789, on, ["aarch64"]);
  },

  "callbacks nest, and those made inside others last"(lib, c, on) {
    const nested = (depth: number) => (depth ? inside(c, () => nested(depth - 1)) : c.eight(digits));
    same([nested(50), nested(0)], [12345662, 12345662]);
    // More than koffi's reserve, which is filled again between the calls.
    const lasting = Array.from({ length: 300 }, (_, index) =>
      inside(c, () => inside(c, () => lib.callback(Change, (n) => n - index))),
    );
    lasting.forEach((callback, index) => (c.keep(callback), same(c.fire(7), 7 - index)));
    lasting.forEach((callback) => callback.drop());
    // Each signature is new here, so that no spare pointer stands in for one of the reserve.
    const madeInside = (signature, run) => inside(c, () => lib.callback(signature, run));
    const Unsigned = func([m.u32, ...new Array(7).fill(i32)], i32);
    const { eight } = lib.bind({ eight: func([Unsigned], i32) });
    same(eight(madeInside(Unsigned, digits)), 12345662);
    gives(() => c.halved(madeInside(Halve, (n) => Number(n) / 2)), -2.5, on, ["i686"], "limit");
    gives(() => c.mixed(madeInside(Mixed, (a, b, n) => a * b + n)), 2.5, on, ["win64", "i686"], "limit");
  },

  "the memory may grow in the middle of a call"(lib, c) {
    using heap = lib.arena();
    const older = heap.init(Point, { x: 1, y: 2 });
    const first = new Uint8Array(1);
    same(Number(c.grow(40 * 2 ** 20, "hello", first)[0]), 5);
    same([first[0], older.read()], [104, { x: 1, y: 2 }]);
  },
};
