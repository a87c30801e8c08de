import * as m from "maybe-uninit";
import { func, inOut, out, ref } from "maybe-uninit/ffi";
import { describe, expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";
import { bound, fakeModule, refused } from "./module.js";

const { array, cstring, i32, init, option, struct, u8, u16, u32, uninit, unit, wasm32 } = m;
const Padded = struct({ x: u8, y: u16 });
const Job = struct({ items: wasm32.pointer(u8, { count: "n" }), n: u32 });

describe("a scalar", () => {
  test.each([
    [u8, 255, 255, 256],
    [m.i8, -128, -128, 0.5],
    [m.bool, true, 1, 1],
    [m.char, "é", 0xe9, "ab"],
    [m.u64, 5, 5n, 2 ** 53],
    [m.i64, -(2n ** 63n), -(2n ** 63n), 2n ** 63n],
    [m.nonZero(m.u64), 5, 5n, 0],
    [m.f64, 0.1, 0.1, "0.1"],
    [m.enumOf(i32, { A: -4 }), "A", -4, "B"],
    [m.refine(u8, (n) => n <= 100, "a percentage"), 100, 100, 101],
    [m.bigEndian(u16), 0x0102, 0x0201, -1],
    [m.bitfields(u8, { a: 3, b: 5 }), { a: 1, b: 1 }, 9, { a: 8, b: 0 }],
    [wasm32.handle("db"), null, 0, undefined],
    [wasm32.handle("db"), 64, 64, 64n],
  ])("case %# takes what a write does", (layout, good, raw, bad) => {
    const made = bound(func([i32, layout], unit));
    made.f(0, good);
    const [[, passed]] = made.calls;
    expect(passed ?? 0).toBe(raw);
    expect(refused(made, 0, bad)).toMatch(/^invalid-value at f\.1/);
  });

  test("that is missing is refused", () => {
    expect(refused(bound(func([i32, i32], unit)), 1)).toBe("invalid-value at f.1");
  });
});

describe("ref", () => {
  const peek = (layout, length, options?) =>
    bound(func([ref(layout, options), u32], unit), (c, address) => void (c.seen = address && c.slice(address, length)));

  test("copies a value, a place or a list, with zeros for padding", () => {
    const { f, c } = peek(Padded, 4);
    for (const argument of [{ x: 1, y: 2 }, init(Padded, { x: 1, y: 2 }), [{ x: 1, y: 2 }]]) {
      f(argument, 0);
      expect(c.seen).toEqual([1, 0, 2, 0]);
    }
  });

  test("passes a place of the library's arena by its address", () => {
    const { f, lib, calls, c } = peek(Padded, 4);
    using heap = lib.arena();
    const place = heap.init(Padded, { x: 1, y: 2 });
    f(place, 0);
    expect([calls[0][0], c.allocations]).toEqual([heap.address(place), 1]);
  });

  test("refuses what is not written, wherever it lies", () => {
    const made = peek(Padded, 4);
    using heap = made.lib.arena();
    expect(refused(made, uninit(Padded).write("x", 1), 0)).toBe("uninit-read at f.0.y");
    expect(refused(made, heap.uninit(Padded).write("x", 1), 0)).toBe("uninit-read at f.0.y");
    expect(refused(made, { x: 1 }, 0)).toBe("invalid-value at f.0.y");
    expect(refused(made, init(u32, 1), 0)).toBe("invalid-value at f.0");
    const freed = heap.init(Padded, { x: 1, y: 2 });
    heap.free(freed);
    expect(refused(made, freed, 0)).toBe("use-after-free at f.0");
  });

  test("takes null only if it is nullable", () => {
    expect(refused(peek(i32, 4), null, 0)).toBe("invalid-value at f.0");
    const { f, calls } = peek(i32, 4, { nullable: true });
    f(null, 0);
    expect(calls).toEqual([[0, 0]]);
  });

  test.each([
    ["a list", () => [1, 2, 3]],
    ["a typed array", () => Uint16Array.of(1, 2, 3)],
    ["a place", () => init(array(u16, 3), [1, 2, 3])],
  ])("holds %s to its count", (_, make) => {
    const made = peek(u16, 6, { count: "1" });
    made.f(make(), 3);
    expect(made.c.seen).toEqual([1, 0, 2, 0, 3, 0]);
    expect(refused(made, make(), 4)).toBe("out-of-bounds at f.0");
  });

  test("holds one value, and NULL, to a count", () => {
    const made = peek(u16, 2, { count: "1", nullable: true });
    made.f(7, 1);
    made.f(null, 0);
    expect(refused(made, 7, 2)).toBe("out-of-bounds at f.0");
  });

  test("gives C one element to read where nothing counts an empty list", () => {
    const { f, c } = peek(u32, 4);
    f([], 0);
    expect(c.seen).toEqual([0, 0, 0, 0]);
    f(new Uint32Array(0), 0);
    expect(c.seen).toEqual([0, 0, 0, 0]);
  });

  test("does not copy back", () => {
    const { f } = bound(func([ref(u8)], unit), (c, address) => void (c.bytes[address] = 9));
    const bytes = Uint8Array.of(1);
    f(bytes);
    expect([...bytes]).toEqual([1]);
  });

  test("gives text its NUL", () => {
    const made = bound(func([ref(cstring())], unit), (c, address) => void (c.seen = c.text(address)));
    const long = "größe 🦀".repeat(100);
    for (const [argument, text] of [
      ["", ""],
      ["größe 🦀", "größe 🦀"],
      [long, long],
      [Buffer.from("bytes"), "bytes"],
      [init(cstring(4), "full"), "full"],
    ]) {
      made.f(argument);
      expect(made.c.seen).toBe(text);
    }
    for (const bad of ["a\0b", "\ud800", `${long}\0`, 5, new Uint16Array(1)])
      expect(refused(made, bad)).toBe("invalid-value at f.0");
  });

  test("sizes a struct by its tail", () => {
    const { f, c } = peek(struct({ n: u8, items: m.flexible(u8, "n") }), 3);
    f({ n: 2, items: [7, 8] }, 0);
    expect(c.seen).toEqual([2, 7, 8]);
  });

  test("hands over what a value points to", () => {
    const made = peek(Job, 8);
    using heap = made.lib.arena();
    const items = heap.init(array(u8, 2), [1, 2]);
    made.f({ items, n: 2 }, 0);
    expect(made.c.seen).toEqual([heap.address(items) & 255, heap.address(items) >> 8, 0, 0, 2, 0, 0, 0]);
    expect(refused(made, { items, n: 3 }, 0)).toBe("out-of-bounds at f.0.items");
    expect(refused(made, { items: heap.uninit(array(u8, 2)), n: 2 }, 0)).toBe("uninit-read at f.0.items.0");
  });

  test("refuses a copy whose pointers lead into another address space", () => {
    const made = peek(Job, 8);
    using other = m.arena();
    const job = other.init(Job, { items: other.init(array(u8, 1), [1]), n: 1 });
    expect(refused(made, job, 0)).toBe("invalid-value at f.0.items");
  });
});

describe("a pointer", () => {
  const increment = (pointer) =>
    bound(func([pointer, u32], unit), (c, address, count) => {
      for (let index = 0; index < count; index++) c.bytes[address + index]++;
    });

  test("hands a place over, and a plain read shows what C wrote", () => {
    const made = increment(wasm32.pointer(Padded));
    using heap = made.lib.arena();
    const place = heap.init(Padded, { x: 1, y: 2 });
    made.f(place, 3);
    expect(place.read()).toEqual({ x: 2, y: 3 });
    expect(refused(made, heap.uninit(Padded).write("y", 1), 0)).toBe("uninit-read at f.0.x");
    expect(refused(made, null, 0)).toBe("invalid-value at f.0");
    expect(refused(made, 1024, 0)).toBe("invalid-value at f.0");
  });

  test("refuses a place that C cannot reach", () => {
    const made = increment(wasm32.pointer(u8));
    using other = fakeModule().lib.arena();
    for (const place of [init(u8, 1), other.init(u8, 1)]) {
      expect(refused(made, place, 0)).toBe("invalid-value at f.0");
      expect(refusal(() => made.f(place, 0)).message).toContain("lib.arena()");
    }
  });

  test("takes a place of a plain arena over the same memory", () => {
    const { f, c } = increment(wasm32.pointer(u8));
    using heap = m.arena({ memory: c.memory, alloc: c.malloc, free: c.free });
    const place = heap.init(u8, 1);
    f(place, 1);
    expect(place.read()).toBe(2);
  });

  test("to room takes a place in any state, which outParam then makes Init", () => {
    const { f, lib } = increment(wasm32.pointer(m.maybeUninit(Padded)));
    using heap = lib.arena();
    const room = heap.uninit(Padded);
    expect(m.outParam(room, () => (f(room, 1), true)).read()).toEqual({ x: 1, y: 0 });
  });

  test.each([
    ["u8", wasm32.pointer(u8, { count: "1" })],
    ["an option", option(wasm32.pointer(u8, { count: "1" }))],
    ["room", wasm32.pointer(m.maybeUninit(u8), { count: "1" })],
    ["char", wasm32.pointer(cstring(), { count: "1" })],
    ["void", wasm32.voidPointer({ count: "1" })],
  ])("to %s is lent a typed array, up to its count", (_, pointer) => {
    const made = increment(pointer);
    const bytes = Uint8Array.of(1, 2, 3, 0, 5);
    made.f(bytes.subarray(1, 4), 2);
    expect([...bytes]).toEqual([1, 3, 4, 0, 5]);
    expect(refused(made, bytes.subarray(1, 4), 4)).toBe("out-of-bounds at f.0");
  });

  test("refuses a negative count, and an array of other numbers", () => {
    const made = bound(func([wasm32.pointer(u16, { count: "1" }), i32], unit));
    expect(refused(made, new Uint16Array(2), -1)).toBe("out-of-bounds at f.0");
    expect(refused(made, new Int16Array(2), 1)).toBe("invalid-value at f.0");
  });

  test("may be counted by an inOut", () => {
    const made = bound(func([wasm32.pointer(u8, { count: "1" }), inOut(u32)], unit));
    expect(made.f(new Uint8Array(4), 4)).toEqual([4]);
    expect(refused(made, new Uint8Array(4), 5)).toBe("out-of-bounds at f.0");
  });

  test("to void counts bytes, and knows a freed block", () => {
    const made = increment(wasm32.voidPointer({ count: "1" }));
    using heap = made.lib.arena();
    const place = heap.init(u32, 0);
    made.f(new Float64Array(1), 8);
    made.f(place, 4);
    expect(refused(made, place, 5)).toBe("out-of-bounds at f.0");
    expect(refused(made, heap.address(place), 5)).toBe("out-of-bounds at f.0");
    expect(refused(made, heap.uninit(u32), 4)).toBe("uninit-read at f.0");
    heap.free(place);
    expect(refused(made, place, 4)).toBe("use-after-free at f.0");
  });

  test("copies an array once each way, and a view of the module's memory not at all", () => {
    const { f, c, calls } = increment(wasm32.pointer(u8));
    f(new Uint8Array(2 ** 24), 1);
    expect(c.allocations).toBe(1);
    f(c.bytes.subarray(16, 20), 1);
    expect([c.allocations, calls[1][0], c.bytes[16]]).toEqual([1, 16, 1]);
  });

  test("shows C two arrays that overlap as overlapping", () => {
    const pointer = wasm32.pointer(u8);
    const { f, calls } = bound(func([pointer, pointer], unit), (c, first) => void (c.bytes[first + 2] = 9));
    const bytes = new Uint8Array(8);
    f(bytes.subarray(1, 5), bytes.subarray(3));
    expect([calls[0][1] - calls[0][0], bytes[3]]).toEqual([2, 9]);
  });

  test("is checked after the last getter has run", () => {
    const made = bound(func([wasm32.pointer(u8), ref(Padded)], unit));
    using heap = made.lib.arena();
    const place = heap.init(u8, 1);
    const meddling = (act) => ({
      x: 1,
      get y() {
        act();
        return 2;
      },
    });
    expect(
      refused(
        made,
        place,
        meddling(() => place.drop()),
      ),
    ).toBe("uninit-read at f.0");
    const bytes = new Uint8Array(4);
    const detach = () => bytes.length && structuredClone(bytes.buffer, { transfer: [bytes.buffer] });
    expect(refused(made, bytes, meddling(detach))).toBe("use-after-free at f.0");
  });
});

describe("a struct by value", () => {
  test("is a copy of a value or a written place", () => {
    const made = bound(func([Padded], unit), (c, address) => {
      c.seen = c.slice(address, 4);
      c.bytes[address] = 9;
    });
    using heap = made.lib.arena();
    const place = heap.init(Padded, { x: 1, y: 2 });
    for (const argument of [place, place, { x: 1, y: 2 }]) {
      made.f(argument);
      expect(made.c.seen).toEqual([1, 0, 2, 0]);
    }
    expect(refused(made, uninit(Padded).write("x", 1))).toBe("uninit-read at f.0.y");
    expect(refused(made, init(u32, 1))).toBe("invalid-value at f.0");
  });

  test("has its pointers handed over", () => {
    const made = bound(func([Job], unit));
    using heap = made.lib.arena();
    expect(refused(made, { items: heap.init(array(u8, 1), [1]), n: 2 })).toBe("out-of-bounds at f.0.items");
  });
});

describe("an output", () => {
  test("starts as zeros, and follows the result", () => {
    const { f, c } = bound(func([out(Padded), i32, inOut(u8)], i32), (c, first, n, last) => {
      c.seen = c.slice(first, 4);
      c.bytes[first] = n;
      c.bytes[last]++;
      return -1;
    });
    expect(f(7, 1)).toEqual([-1, { x: 7, y: 0 }, 2]);
    expect(c.seen).toEqual([0, 0, 0, 0]);
  });

  test("is validated, unless ok says that the call failed", () => {
    const { f } = bound(func([i32, out(m.bool), out(u8)], i32, { ok: (code) => code === 0 }), (c, code, flag) => {
      c.bytes[flag] = 2;
      return code;
    });
    expect(f(1)).toEqual([1, undefined, undefined]);
    expect(refusal(() => f(0))).toMatchObject({ kind: "invalid-value", path: "f.1" });
  });

  test("is not read on an ok that gives a number", () => {
    expect(kindOf(bound(func([out(u8)], i32, { ok: (code) => code }), () => 0).f)).toBe("invalid-value");
  });

  test("of a struct with a tail has no elements", () => {
    expect(bound(func([out(struct({ a: u8, pad: m.flexible(u8) }))], unit)).f()).toEqual([{ a: 0, pad: [] }]);
  });

  test("that is a union outlives the call", () => {
    const { f } = bound(func([out(m.union({ a: u8, b: u32 }))], unit), (c, address) => void (c.bytes[address] = 3));
    const [first] = f();
    f();
    expect(first.read("b")).toBe(3);
  });
});

describe("a result", () => {
  const returning = (result, value) => bound(func([], result), () => value);

  test("is unsigned where its layout is, and validated", () => {
    expect(returning(u32, -1).f()).toBe(2 ** 32 - 1);
    expect(returning(m.u64, -1n).f()).toBe(2n ** 64n - 1n);
    expect(returning(u8, 0x1ff).f()).toBe(255);
    expect(returning(wasm32.handle("db"), -8).f()).toBe(2 ** 32 - 8);
    expect(refusal(returning(m.enumOf(i32, { A: 0 }), 1).f)).toMatchObject({ kind: "invalid-value", path: "f.return" });
  });

  test("may be NULL only where it says so", () => {
    expect(returning(ref(cstring(), { nullable: true }), 0).f()).toBe(null);
    expect(returning(option(wasm32.pointer(u8)), 0).f()).toBe(null);
    expect(refusal(returning(ref(cstring()), 0).f).message).toContain("nullable");
    expect(kindOf(returning(wasm32.pointer(u8), 0).f)).toBe("invalid-value");
  });

  test("by ref is a copy, which may come from an argument", () => {
    expect(bound(func([ref(cstring())], ref(cstring())), (_, text) => text + 2).f("größe")).toBe("öße");
    const { f } = bound(func([ref(u16), u32], ref(u16, { count: "1" })), (_, list) => list + 2);
    expect(f([1, 2, 3], 2)).toEqual([2, 3]);
    expect(refusal(() => f([1, 2, 3], 3))).toMatchObject({ kind: "out-of-bounds", path: "f.return" });
  });

  test("that is text is validated, whatever its length", () => {
    const { f, c } = returning(ref(cstring()), 16);
    for (const text of ["", "plain", "x".repeat(1024), "größe"]) {
      c.bytes.set(Buffer.from(`${text}\0`), 16);
      expect(f()).toBe(text);
    }
    c.bytes[16] = 0xff;
    expect(refusal(f)).toMatchObject({ kind: "invalid-value", path: "f.return" });
  });

  test("by ref does not read past the memory", () => {
    const { f, c } = returning(ref(cstring()), 65_535);
    c.bytes[65_535] = 120;
    expect(kindOf(f)).toBe("out-of-bounds");
    expect(kindOf(returning(ref(u32), 65_536).f)).toBe("out-of-bounds");
  });

  test("that points into a temporary is dead", () => {
    const pointer = wasm32.pointer(u8);
    for (const [parameter, argument] of [
      [ref(cstring()), "text"],
      [pointer, new Uint8Array(4)],
    ]) {
      const { f } = bound(func([parameter, out(pointer)], pointer), (c, text, end) => {
        c.view.setUint32(end, text + 1, true);
        return text;
      });
      for (const ptr of f(argument)) expect(kindOf(() => ptr.unsafeLoad())).toBe("use-after-free");
    }
  });

  test("that points into an arena's block dies with it, and any other can be followed", () => {
    const { f, lib, c } = bound(func([wasm32.voidPointer()], wasm32.pointer(u8)), (_, address) => address);
    const heap = lib.arena();
    const ptr = f(heap.init(u8, 5));
    expect(ptr.read()).toBe(5);
    heap.drop();
    expect(kindOf(() => ptr.read())).toBe("use-after-free");
    c.bytes[16] = 6;
    expect(f(16).unsafeLoad().read()).toBe(6);
  });
});
