import koffi from "koffi";
import * as m from "maybe-uninit";
import { assuming, byTarget, func, inOut, nativeLibrary, out, ref, wasmLibrary, widened } from "maybe-uninit/ffi";
import { describe, expect, test } from "vitest";
import { HOT_VALUES } from "../../src/fast-paths/routines.js";
import { factsOf, platformOf } from "../../src/ffi/targets/triples.js";
import { kindOf, refusal } from "../support/refusal.js";
import { bound } from "./module.js";

const { array, cstring, i32, init, struct, u8, u32, unit, wasm32, win64, x86_64 } = m;

describe("a layout of another target", () => {
  test.each([
    ["a long", x86_64.long],
    ["an out of two longs", out(struct({ a: x86_64.long, b: x86_64.long }))],
    ["a size_t behind a pointer", wasm32.pointer(array(x86_64.usize, 2))],
    ["an address", ref(m.option(x86_64.nonNull))],
    ["a reserved long", ref(struct({ gap: m.reserved(x86_64.long), a: u8 }))],
    ["a long in a union", ref(m.union({ a: u8, b: x86_64.ulong }))],
    ["a tail of longs", ref(struct({ a: u8, tail: m.flexible(x86_64.long) }))],
    ["a long in an enum", m.enumOf(x86_64.long, { a: 0 })],
    ["a widened long", widened(x86_64.long)],
    ["wide text", ref(assuming(cstring({ encoding: "utf-16" }), { wchar_t: 2 }))],
    ["bit-fields", ref(assuming(m.bitfields(u8, { a: 1 }), { bitFields: "Microsoft" }))],
    ["a callback's long", func([x86_64.long], unit)],
  ])("is refused before WebAssembly runs: %s", (_name, parameter) => {
    const { f, calls } = bound(func([parameter], unit));
    const error = refusal(() => f(() => {}));
    expect([error.kind, calls]).toEqual(["invalid-layout", []]);
    expect(error.message).toMatch(/expected (a|bit).*, found .*; use the ABI of this library, .* wasm32/);
  });

  test("passes where it is equal", () => {
    expect(bound(func([win64.long, m.i686.usize], i32), (_c, a, b) => a + b).f(2, 3)).toBe(5);
    expect(wasmLibrary({}).target).toBe("wasm32");
  });

  describe.runIf(process.platform === "linux" && process.arch === "x64")("natively", () => {
    const lib = nativeLibrary(koffi, null);
    const atol = (long) => lib.bind({ atol: func([ref(cstring())], long) }).atol("5000000000");

    test("a long of Windows is refused, and one of ARM passes", () => {
      expect(lib.target).toMatch(/^x86_64-linux-(gnu|musl)$/);
      expect(refusal(() => atol(win64.long)).message).toContain("expected a long of 64 bits, found a long of 32 bits");
      expect(kindOf(() => atol(wasm32.isize))).toBe("invalid-layout");
      expect([atol(m.aarch64.long), atol(win64.isize), atol(widened(x86_64.long))]).toEqual(Array(3).fill(5000000000n));
    });

    test("the other functions of the same object still work", () => {
      expect(lib.bind({ abs: func([i32], i32), labs: func([win64.long], win64.long) }).abs(-1)).toBe(1);
    });
  });

  test("assuming refuses what is no fact", () => {
    for (const facts of [{ short: 2 }, { long: "8" }, { long: 0 }, { bitFields: 4 }, 4])
      expect(kindOf(() => assuming(u8, facts))).toBe("invalid-layout");
  });
});

describe("widened", () => {
  test.each([
    [wasm32.long, -(2n ** 31n), 2n ** 31n - 1n],
    [m.u16, 0n, 65535n],
    [x86_64.long, -(2n ** 63n), 2n ** 63n - 1n],
    [x86_64.usize, 0n, 2n ** 64n - 1n],
  ])("has the bytes and the range of its integer, cold and hot: %o", (int, least, most) => {
    const Row = struct({ n: widened(int), list: array(widened(int), 2) });
    const row = m.zeroed(Row);
    for (let round = 0; round <= HOT_VALUES; round++) row.write({ n: round, list: [least, most] }).read();
    expect(row.read()).toEqual({ n: BigInt(HOT_VALUES), list: [least, most] });
    expect(init(widened(int), 7).bytes()).toEqual(init(int, m.sizeOf(int) > 4 ? 7n : 7).bytes());
    for (const n of [least - 1n, most + 1n, 0.5, 2 ** 53, NaN, "1", null])
      expect(kindOf(() => row.write({ n, list: [0, 0] }))).toBe("invalid-value");
  });

  test("an address is a bigint in WebAssembly, both ways", () => {
    for (const layout of [wasm32.ptr, wasm32.handle("T"), wasm32.voidPointer()].map((each) => widened(each))) {
      const { f } = bound(func([layout, inOut(layout)], layout), (_c, address) => address);
      for (let round = 0; round <= HOT_VALUES; round++) f(1, 2n);
      expect([f(2n ** 32n - 1n, 8), f(8, 16n)]).toEqual([
        [2n ** 32n - 1n, 8n],
        [8n, 16n],
      ]);
      expect(kindOf(() => f(2n ** 32n, 0))).toBe("invalid-value");
    }
  });

  test("a void pointer still takes arrays, and a count is still checked", () => {
    const [Data, Size] = [widened(wasm32.voidPointer({ count: "size" })), widened(wasm32.usize)];
    const inField = bound(func([ref(struct({ data: Data, size: Size }))], unit)).f;
    const asParameter = bound(func([widened(wasm32.voidPointer({ count: "1" })), Size], unit)).f;
    for (const call of [(data, size) => inField({ data, size }), asParameter]) {
      for (const size of [4, 4n]) call(new Uint8Array(4), size);
      for (const size of [5, 5n]) expect(kindOf(() => call(new Uint8Array(4), size))).toBe("out-of-bounds");
    }
  });

  test("it takes no other layout", () => {
    for (const layout of [m.f32, m.u128, m.bool, wasm32.pointer(u8), m.bigEndian(u32), 4])
      expect(kindOf(() => widened(layout))).toBe("invalid-layout");
  });
});

describe("byTarget", () => {
  test("builds only what is asked for, and that once", () => {
    const built = [];
    const building = (name) => () => (built.push(name), { name });
    const forTarget = byTarget({ "wasm32-wasi": building("wasm"), "arm64-apple-macosx14.0": building("mac") });
    expect(forTarget("aarch64-apple-darwin")).toBe(forTarget("aarch64-apple-darwin"));
    expect(built).toEqual(["mac"]);
    const { kind, message } = refusal(() => forTarget("x86_64-linux-gnu"));
    expect(kind).toBe("invalid-layout");
    expect(message).toContain("for wasm32-wasi, arm64-apple-macosx14.0, and not for x86_64-linux-gnu");
    expect(kindOf(() => forTarget(wasmLibrary({})))).toBe("invalid-layout");
  });

  test("the spellings of one platform are equal, and no others", () => {
    const platforms = [
      ["x86_64-linux-gnu", "x86_64-unknown-linux-gnu", "x86_64-pc-linux"],
      ["x86_64-linux-musl", "x86_64-alpine-linux-musl"],
      ["x86_64-pc-windows-msvc", "x86_64-w64-mingw32", "x86_64-w64-windows-gnu"],
      ["aarch64-linux-gnu"],
      ["aarch64-linux-android", "aarch64-linux-android24"],
      ["i686-linux-gnu", "i386-linux-gnu"],
      ["x86_64-unknown-freebsd", "amd64-unknown-freebsd14.1"],
      ["wasm32", "wasm32-wasi", "wasm32-unknown-emscripten"],
    ].map((spellings) => [...new Set(spellings.map(platformOf))]);
    expect(platforms.flat()).toHaveLength(platforms.length);
    expect(new Set(platforms.flat()).size).toBe(platforms.length);
    expect(factsOf("x86_64-w64-mingw32", 8)).toMatchObject({ long: 4, wchar_t: 2 });
  });
});

test.each([
  [i32, 4n, "write Number(FLAG)"],
  [u32, 1 | 0x80000000, "write (flags) >>> 0"],
  [i32, 0x80000000, "write Number(flags) | 0"],
  [u32, 2n ** 40n, /found 1099511627776n$/m],
])("a constant that C would convert is refused with the remedy: %o, %o", (layout, value, remedy) => {
  const { kind, message } = refusal(() => bound(func([layout], unit)).f(value));
  expect(kind).toBe("invalid-value");
  expect(message).toMatch(remedy);
});
