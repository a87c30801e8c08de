// The C library of this process, through koffi.
import koffi from "koffi";
import * as m from "maybe-uninit";
import { func, nativeLibrary, out, ref } from "maybe-uninit/ffi";
import { describe, expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";

const { cstring, i32, option, u8, unit, x86_64 } = m;
const { long, pointer, usize, voidPointer } = x86_64;
const Compare = func([ref(i32), ref(i32)], i32);
const SIGNATURES = {
  strlen: func([ref(cstring())], usize),
  strchr: func([ref(cstring()), i32], ref(cstring(), { nullable: true })),
  strtol: func([ref(cstring()), out(option(pointer(cstring()))), i32], long),
  memset: func([voidPointer({ count: "2", room: true }), i32, usize], voidPointer()),
  memchr: func([ref(u8, { count: "2" }), i32, usize], option(pointer(u8))),
  qsort: func([pointer(i32, { count: "1" }), usize, usize, Compare], unit),
  div: func([i32, i32], m.struct({ quot: i32, rem: i32 })),
  snprintf: func([pointer(cstring(), { count: "1" }), usize, ref(cstring()), m.i8, m.f32, ref(cstring())], i32, {
    variadicFrom: 3,
  }),
  chdir: func([ref(cstring())], i32),
  strerror: func([i32], ref(cstring())),
};

describe.runIf(process.platform === "linux" && process.arch === "x64")("natively", () => {
  const lib = nativeLibrary(koffi, null);
  const libc = lib.bind(SIGNATURES);

  test("text of any size goes in and comes back", () => {
    for (const length of [0, 1, 255, 257, 8191, 8192, 100_000])
      expect(libc.strlen("é".repeat(length))).toBe(BigInt(2 * length));
    expect([libc.strchr("größe", 114), libc.strchr("größe", 120)]).toEqual(["röße", null]);
    expect(libc.strerror(2)).toBe("No such file or directory");
  });

  test("foreign text is validated", () => {
    const { same } = lib.bind({ same: func([m.u64], ref(cstring()), { symbol: "labs" }) });
    const bytes = Buffer.alloc(16);
    for (const text of ["\ufeffgröße 🦀", "\ufffd"]) {
      bytes.write(`${text}\0`);
      expect(same(koffi.address(bytes))).toBe(text);
    }
    for (const bad of [[0xff], [0xed, 0xa0, 0x80], [0xc0, 0x80], [0xe2, 0x82]]) {
      bytes.set([...bad, 0]);
      expect(kindOf(() => same(koffi.address(bytes)))).toBe("invalid-value");
    }
  });

  test("a temporary shows nothing of the one before it", () => {
    libc.strlen("x".repeat(200));
    expect(libc.strlen(Buffer.from("ab"))).toBe(2n);
  });

  test("a pointer into a temporary or a lent array is dead after the call", () => {
    const [value, end] = libc.strtol("42 rest", 10);
    expect(value).toBe(42n);
    expect(kindOf(() => end.unsafeLoad())).toBe("use-after-free");
    expect(kindOf(() => libc.memchr(Uint8Array.of(1, 2), 2, 2).unsafeLoad())).toBe("use-after-free");
  });

  test("a typed array is not copied", () => {
    const bytes = new Uint8Array(2 ** 24);
    expect(libc.memset(bytes, 1, bytes.length)).toBe(koffi.address(bytes));
    expect(bytes.at(-1)).toBe(1);
    expect(kindOf(() => libc.memset(bytes, 2, bytes.length + 1))).toBe("out-of-bounds");
  });

  test("a small typed array stays where C writes", () => {
    const bytes = Uint8Array.of(1, 2, 3);
    libc.memset(bytes, 9, 2);
    expect([...bytes]).toEqual([9, 9, 3]);
  });

  test("callbacks sort, call again, and throw past C", () => {
    const list = Int32Array.of(3, -1, 2);
    libc.qsort(list, 3, 4, (a, b) => a - b + Number(libc.strlen("")));
    expect([...list]).toEqual([-1, 2, 3]);
    expect(() => libc.qsort(list, 3, 4, () => JSON.parse("{"))).toThrow(SyntaxError);
    using descending = lib.callback(Compare, (a, b) => b - a);
    libc.qsort(list, 3, 4, descending);
    expect([...list]).toEqual([3, 2, -1]);
  });

  test("more calls than koffi has callbacks use one", () => {
    const list = Int32Array.of(1, 2);
    for (let round = 0; round < 9001; round++) libc.qsort(list, 2, 4, () => 1);
    expect([...list]).toEqual([2, 1]);
  });

  test("structs come back by value, and variable arguments are promoted", () => {
    expect(libc.div(7, 2)).toEqual({ quot: 3, rem: 1 });
    const text = Buffer.alloc(32);
    expect(text.toString("utf8", 0, libc.snprintf(text, 32, "%d %.10f %s", -3, 0.1, "é"))).toBe("-3 0.1000000015 é");
  });

  test("an out of a ref tells how far C read", () => {
    const { strtol } = lib.bind({ strtol: func([ref(cstring()), out(ref(cstring())), i32], long) });
    expect(strtol("42 größe", 10)).toEqual([42n, " größe"]);
  });

  test("a pointer into an arena that the library did not make has that block's bounds and life", () => {
    const heap = m.arena({ addressOf: koffi.address, bytesAt: koffi.view });
    const found = libc.memchr(heap.init(u8, 2), 2, 1);
    expect(kindOf(() => found.unsafeLoad(64))).toBe("out-of-bounds");
    heap.drop();
    expect(kindOf(() => found.unsafeLoad())).toBe("use-after-free");
  });

  test("more parameters than koffi has room for are refused", () => {
    const numbers = (length) => new Array(length).fill(i32);
    const printing = (length) =>
      lib.bind({
        snprintf: func([pointer(cstring()), usize, ref(cstring()), ...numbers(length)], i32, { variadicFrom: 3 }),
      });
    const print = (length) =>
      printing(length).snprintf(Buffer.alloc(99), 99, "%d".repeat(length), ...new Array(length).fill(1));
    expect(print(30)).toBe(30);
    for (const length of [31, 32, 40]) expect(kindOf(() => print(length))).toBe("invalid-layout");
    lib.callback(func(numbers(64), unit), () => {}).drop();
    expect(kindOf(() => lib.callback(func(numbers(65), unit), () => {}))).toBe("invalid-layout");
  });

  test("errno is still the callee's", () => {
    const paths = ["/no/such/directory", `/${"long".repeat(5000)}`];
    expect(paths.map((path) => [libc.chdir(path), koffi.errno()])).toEqual([
      [-1, koffi.os.errno.ENOENT],
      [-1, koffi.os.errno.ENAMETOOLONG],
    ]);
  });

  test("a place of any native arena passes, and none of another address space", () => {
    using heap = m.arena({ addressOf: koffi.address, bytesAt: koffi.view });
    using other = m.arena();
    const place = heap.init(m.array(u8, 2), [0, 0]);
    libc.memset(place, 5, 2);
    expect(place.read()).toEqual([5, 5]);
    expect(kindOf(() => libc.memset(other.init(u8, 0), 5, 1))).toBe("invalid-value");
  });

  test("a pointer into another library's arena dies with it", () => {
    const heap = nativeLibrary(koffi, null).arena();
    const found = libc.memchr(heap.init(m.array(u8, 2), [1, 2]), 2, 2);
    expect(found.read()).toBe(2);
    heap.drop();
    expect(kindOf(() => found.unsafeLoad())).toBe("use-after-free");
  });

  test("it works with a koffi that cannot view memory", () => {
    const view = () => {
      throw new Error("External buffers are not allowed");
    };
    const copying = nativeLibrary({ ...koffi, address: (bytes) => koffi.address(bytes), view }, null).bind(SIGNATURES);
    expect([copying.strerror(2), copying.strchr("abc", 98)]).toEqual(["No such file or directory", "bc"]);
  });

  test("what cannot be found or used says why", () => {
    expect(refusal(lib.bind({ no_such_symbol: func([], unit) }).no_such_symbol)).toMatchObject({
      kind: "invalid-layout",
      path: "no_such_symbol",
    });
    expect(refusal(() => nativeLibrary(koffi, "libnosuch.so")).message).toContain("libnosuch.so");
    expect(refusal(() => nativeLibrary({ ...koffi, version: "2.14.1" }, null)).message).toContain("koffi 3");
    const narrow = lib.bind({ free: func([m.wasm32.voidPointer()], unit) });
    expect(refusal(() => narrow.free(null)).message).toContain("64 bits");
  });
});
