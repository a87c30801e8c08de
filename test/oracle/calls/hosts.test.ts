// One C library and one program, on each host and with the flags that the manual gives.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import * as m from "maybe-uninit";
import { func, out, ref, wasmLibrary } from "maybe-uninit/ffi";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { refusal } from "../../support/refusal.js";
import { run } from "../compilers.js";
import { buildNative, CLANG_FLAGS, compileEmscripten, compileWasm } from "./build.js";
import { CHECKS, Point, signaturesFor } from "./library-checks.js";

const { cstring, f64, i32, unit, wasm32 } = m;
const here = (name: string) => fileURLToPath(new URL(name, import.meta.url));
const SOURCE = readFileSync(here("library.c"), "utf8");
const MANUAL = readFileSync(here("../../../docs/calling-c.md"), "utf8").replace(/ \\\n\s*/g, " ");
const directory = mkdtempSync(join(tmpdir(), "maybe-uninit-"));
afterAll(() => rmSync(directory, { recursive: true }));

const NAMES = [...Object.keys(signaturesFor(wasm32)), "counted_malloc", "counted_free", "malloc", "free"];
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
  ["gcc", "x86_64", () => buildNative(directory, SOURCE)],
  ["clang", "wasm32", () => wasmLibrary(compileWasm(directory, SOURCE))],
  ["clang, counting blocks", "wasm32", () => counting(compileWasm(directory, SOURCE))],
  ["emcc -O0", "wasm32", async () => wasmLibrary(await emscripten("debug", EMCC_FLAGS))],
  ["emcc -O3", "wasm32", async () => counting(await optimized(), "_")],
  ["emcc, with only HEAPU8 and addFunction", "wasm32", async () => wasmLibrary(withOnlyHeap(await optimized()))],
] as const)("%s", (_, abi, load) => {
  let lib, c;
  beforeAll(async () => {
    lib = await load();
    c = lib.bind(signaturesFor(m[abi]));
  });
  afterEach(() => expect(c.live_blocks()).toBe(0));

  test.each(Object.entries(CHECKS))("%s", (_, check) => check(lib, c, abi));

  test.runIf(abi === "wasm32")("a trap passes through", () => {
    expect(() => c.trap("text", new Int32Array(4))).toThrow(WebAssembly.RuntimeError);
  });
});

test("a million calls leave no block, no memory and no table slot behind", () => {
  const exports = compileWasm(directory, SOURCE);
  const c = counting(exports).bind(signaturesFor(wasm32));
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
  const { fire } = wasmLibrary(compileWasm(directory, SOURCE)).bind({ fire: func([m.u64], i32) });
  expect(refusal(() => fire(1)).message).toContain("(i64) -> i32");
});

test("without its flags, Emscripten's errors name them", async () => {
  const c = wasmLibrary(await emscripten("bare", ["-O3"])).bind(signaturesFor(wasm32));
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
    map: signaturesFor(wasm32).map,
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
