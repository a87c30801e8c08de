// One C library and one program, on each host and with the flags that the manual gives.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import * as m from "maybe-uninit";
import { func, out, ref, wasmLibrary } from "maybe-uninit/ffi";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { kindOf, refusal } from "../../support/refusal.js";
import { run } from "../compilers.js";
import { buildNative, CLANG_FLAGS, compileEmscripten, compileWasm } from "./build.js";

const { cstring, f64, i32, struct, u8, unit, wasm32, x86_64 } = m;
const here = (name: string) => fileURLToPath(new URL(name, import.meta.url));
const SOURCE = readFileSync(here("library.c"), "utf8");
const MANUAL = readFileSync(here("../../../docs/calling-c.md"), "utf8").replace(/ \\\n\s*/g, " ");
const directory = mkdtempSync(join(tmpdir(), "maybe-uninit-"));
afterAll(() => rmSync(directory, { recursive: true }));

const Point = struct({ x: f64, y: f64 });
const Change = func([i32], i32);

function signaturesFor(abi) {
  const Shape = struct({
    name: abi.pointer(cstring()),
    points: abi.pointer(Point, { count: "count" }),
    count: abi.usize,
  });
  const functions = {
    live_blocks: func([], i32),
    middle: func([Point, ref(Point)], Point),
    negate: func([m.i64], m.i64),
    skip: func([ref(cstring(), { count: "1" }), abi.usize], ref(cstring())),
    measure: func([ref(Shape), out(f64)], i32, { ok: (length) => length >= 0 }),
    map: func([abi.pointer(i32, { count: "1" }), abi.usize, Change], unit),
    keep: func([Change], unit),
    fire: func([i32], i32),
    total: func([i32, m.i8, m.f32, i32, f64], f64, { variadicFrom: 1 }),
    grow: func([abi.usize, ref(cstring()), abi.pointer(u8), out(abi.usize)], unit),
    trap: func([ref(cstring()), abi.pointer(i32), out(i32)], unit),
  };
  return { Shape, functions };
}

const NAMES = [...Object.keys(signaturesFor(wasm32).functions), "counted_malloc", "counted_free", "malloc", "free"];
const EXPORTS = `-sEXPORTED_FUNCTIONS=${NAMES.map((name) => `_${name}`).join()}`;
const EMCC_FLAGS = ["-sWASM_BIGINT", "-sALLOW_MEMORY_GROWTH", "-sALLOW_TABLE_GROWTH"];

const builds = {};
const emscripten = (name: string, flags: string[]) =>
  (builds[name] ??= compileEmscripten(directory, name, here("library.c"), [EXPORTS, ...flags]));
const optimized = () => emscripten("optimized", ["-O3", ...EMCC_FLAGS, "-sEXPORTED_RUNTIME_METHODS=addFunction"]);

/** As newer releases make a `Module`: with only what was asked for. */
const withOnlyHeap = (module) =>
  new Proxy(
    {},
    {
      has: (_, key) => key !== "asm" && key in module,
      get: (_, key) => (key === "asm" ? undefined : module[key]),
    },
  );

const counting = (module, prefix = "") =>
  wasmLibrary(module, { alloc: module[`${prefix}counted_malloc`], free: module[`${prefix}counted_free`] });

describe.each([
  ["gcc", x86_64, () => buildNative(directory, SOURCE)],
  ["clang", wasm32, () => wasmLibrary(compileWasm(directory, SOURCE))],
  ["clang, counting blocks", wasm32, () => counting(compileWasm(directory, SOURCE))],
  ["emcc -O0", wasm32, async () => wasmLibrary(await emscripten("debug", EMCC_FLAGS))],
  ["emcc -O3", wasm32, async () => counting(await optimized(), "_")],
  ["emcc, with only HEAPU8 and addFunction", wasm32, async () => wasmLibrary(withOnlyHeap(await optimized()))],
])("%s", (_, abi, load) => {
  const { Shape, functions } = signaturesFor(abi);
  let lib, c;
  beforeAll(async () => {
    lib = await load();
    c = lib.bind(functions);
  });
  afterEach(() => expect(c.live_blocks()).toBe(0));

  test("numbers, text and structs go both ways", () => {
    expect(c.middle({ x: 1, y: 2 }, m.init(Point, { x: 3, y: 6 }))).toEqual({ x: 2, y: 4 });
    expect(c.negate(2n ** 63n - 1n)).toBe(1n - 2n ** 63n);
    expect(c.skip("größe", 4)).toBe("ße");
    expect(kindOf(() => c.skip("ab", 4))).toBe("out-of-bounds");
    expect(c.total(2, -2, 0.5, 3, 4)).toBe(11);
  });

  test("a graph is handed over, and an output depends on success", () => {
    using heap = lib.arena();
    const points = heap.init(m.array(Point, 2), [
      { x: 1, y: 0 },
      { x: 4, y: 0 },
    ]);
    const shape = (count) => ({ name: heap.string("line"), points, count: abi === wasm32 ? count : BigInt(count) });
    expect(c.measure(shape(2))).toEqual([4, 3]);
    expect(c.measure(heap.init(Shape, shape(0)))).toEqual([-1, undefined]);
    expect(refusal(() => c.measure(shape(3)))).toMatchObject({ kind: "out-of-bounds", path: "measure.0.points" });
  });

  test("callbacks run, call again and throw", () => {
    const items = Int32Array.of(1, 2);
    c.map(items, 2, (n) => n + c.skip("abc", n).length * 10);
    expect([...items]).toEqual([21, 12]);
    expect(() => c.map(items, 2, (n) => (n === 21 ? JSON.parse("{") : 5))).toThrow(SyntaxError);
    expect([...items]).toEqual([0, 5]);
    using lasting = lib.callback(Change, (n) => -n);
    c.keep(lasting);
    expect(c.fire(3)).toBe(-3);
  });

  test("the memory may grow in the middle of a call", () => {
    using heap = lib.arena();
    const older = heap.init(Point, { x: 1, y: 2 });
    const first = new Uint8Array(1);
    expect(Number(c.grow(40 * 2 ** 20, "hello", first)[0])).toBe(5);
    expect([first[0], older.read()]).toEqual([104, { x: 1, y: 2 }]);
  });

  test.runIf(abi === wasm32)("a trap passes through", () => {
    expect(() => c.trap("text", new Int32Array(4))).toThrow(WebAssembly.RuntimeError);
  });
});

test("a million calls leave no block, no memory and no table slot behind", () => {
  const exports = compileWasm(directory, SOURCE);
  const c = counting(exports).bind(signaturesFor(wasm32).functions);
  const items = new Int32Array(1);
  const sizes = () => [c.live_blocks(), exports.memory.buffer.byteLength, exports.__indirect_function_table.length];
  c.map(items, 1, (n) => n + 1);
  const before = sizes();
  for (let call = 1; call < 1e6; call++) c.map(items, 1, (n) => n + 1);
  expect([items[0], ...sizes()]).toEqual([1e6, ...before]);
});

test("a plain arena works on a module's malloc", () => {
  const exports = compileWasm(directory, SOURCE);
  const { memory, malloc, free } = exports;
  using heap = m.arena({ memory, alloc: malloc, free });
  const rest = exports.skip(heap.address(heap.string("größe")), 4);
  expect(heap.ptr(cstring(), rest).unsafeLoad().read()).toBe("ße");
});

test("a signature that is not the function's is refused", () => {
  const { fire } = wasmLibrary(compileWasm(directory, SOURCE)).bind({ fire: func([x86_64.usize], i32) });
  expect(refusal(() => fire(1)).message).toContain("(i64) -> i32");
});

test("without its flags, Emscripten's errors name them", async () => {
  const c = wasmLibrary(await emscripten("bare", ["-O3"])).bind(signaturesFor(wasm32).functions);
  expect(c.skip("abc", 1)).toBe("bc");
  expect(refusal(() => c.negate(1)).message).toContain("-sWASM_BIGINT");
  expect(refusal(() => c.keep((n) => n)).message).toContain("-sALLOW_TABLE_GROWTH");
});

const RUST_FLAGS =
  "--target wasm32-unknown-unknown --crate-type cdylib -O -C link-arg=--export-table -C link-arg=--growable-table";

test("Rust takes the same signatures, on its own allocator", () => {
  const file = join(directory, "rust.wasm");
  // Debian's, which has a package for this target.
  run("/usr/bin/rustc", [here("library.rs"), ...RUST_FLAGS.split(" "), "-o", file]);
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(file)));
  const rust = wasmLibrary(exports, { alloc: exports.allocate, free: exports.deallocate }).bind({
    flip: func([ref(Point), out(Point)], unit),
    length: func([Point], f64),
    map: signaturesFor(wasm32).functions.map,
  });
  const items = Int32Array.of(1, 2);
  rust.map(items, 2, (n) => n * 3);
  expect([rust.flip({ x: 1, y: 2 }), [...items]]).toEqual([[{ x: 2, y: 1 }], [3, 6]]);
  // This old rustc passes a struct's fields one by one, which is not the C ABI.
  expect(refusal(() => rust.length({ x: 3, y: 4 })).message).toContain("the module's function has another");
});

test("the manual gives the flags that were run", () => {
  for (const flags of [CLANG_FLAGS.join(" "), EMCC_FLAGS.join(" "), RUST_FLAGS]) expect(MANUAL).toContain(flags);
});
