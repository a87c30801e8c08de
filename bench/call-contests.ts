// Calls into C, against koffi's own marshalling and against WebAssembly by hand. They need gcc, clang, lld and wasi-libc.
import assert from "node:assert/strict";
import koffi from "koffi";
import { func, nativeLibrary, out, ref, wasmLibrary } from "../dist/ffi.js";
import * as m from "../dist/index.js";
import { compileToNative, compileToWasm } from "./compilers.js";
import type { Contest } from "./compare.js";
import { program, type Shape } from "./shapes.js";

const CALLS = 1000;
const LARGE = 16 * 2 ** 20;

/** `"Uint8"` gives `uint8_t`, which koffi knows too. */
const cTypeOf = (type: string): string => ({ Float32: "float", Float64: "double" })[type] ?? `${type.toLowerCase()}_t`;

function sourceFor({ fields = [] }: Partial<Shape>): string {
  return `
    #include <stdint.h>
    #include <stdlib.h>
    #ifdef __wasm__
    #define EXPORT(name) __attribute__((export_name(#name)))
    EXPORT(malloc) void *allocate(size_t size) { return malloc(size); }
    EXPORT(free) void release(void *block) { free(block); }
    #else
    #define EXPORT(name)
    #endif
    struct record { ${fields.map(({ name, shape }) => `${cTypeOf(shape.type!)} ${name};`).join(" ")} };
    EXPORT(sum) double sum(const struct record *in) { return 0.0 ${fields.map(({ name }) => `+ in->${name}`).join(" ")}; }
    EXPORT(fill) void fill(int seed, struct record *to) { ${fields.map(({ name }) => `to->${name} = seed & 63;`).join(" ")} }
    EXPORT(scale) double scale(int count, double factor) { return count * factor; }
    EXPORT(sixth) int sixth(const char *text) { return text[5]; }
    EXPORT(each) int each(int count, int (*visit)(int, int)) { int sum = 0; while (count--) sum += visit(count, 3); return sum; }
    EXPORT(touch) int touch(uint8_t *bytes, uint32_t size) { return bytes[size - 1] = bytes[0] + 1; }`;
}

const signaturesFor = ({ layout }: Shape, abi: typeof m.x86_64 | typeof m.wasm32) => ({
  sum: func([ref(layout)], m.f64),
  fill: func([m.i32, out(layout)], m.unit),
  scale: func([m.i32, m.f64], m.f64),
  sixth: func([ref(m.cstring())], m.i32),
  each: func([m.i32, func([m.i32, m.i32], m.i32)], m.i32),
  touch: func([abi.pointer(m.u8, { count: "1" }), m.u32], m.i32),
});

/** Each contender is the body of a loop that adds to `sum`, and all must come to the same. */
export function contest(shape: Shape, scope: object, bodies: Record<string, string>, items = CALLS): Contest {
  const inputs = {
    values: Array.from({ length: CALLS }, (_, index) => shape.value(index)),
    names: Array.from({ length: CALLS }, (_, index) => `item ${index}`),
  };
  const loop = (body: string) =>
    program(
      { ...scope, ...inputs },
      `() => { let sum = 0; for (let i = 0; i < ${items}; i++) { const value = values[i]; ${body} } return sum; }`,
    );
  const contenders = Object.fromEntries(Object.entries(bodies).map(([name, body]) => [name, loop(body)]));
  return { items, contenders, verify: (run) => assert.equal(run(), Object.values(contenders)[0]!()) };
}

const allFields = ({ fields = [] }: Shape, record: string): string =>
  fields.map(({ name }) => `${record}.${name}`).join(" + ");

function native(shape: Shape) {
  const file = compileToNative(sourceFor(shape));
  const raw = koffi.load(file);
  const members = shape.fields!.map(({ name, shape }) => [name, cTypeOf(shape.type!)] as const);
  const pointer = koffi.pointer(koffi.struct(Object.fromEntries(members)));
  const lib = nativeLibrary(koffi, file);
  return {
    lib,
    layout: shape.layout,
    ours: lib.bind(signaturesFor(shape, m.x86_64)),
    theirs: {
      sum: raw.func("sum", "double", [pointer]),
      fill: raw.func("fill", "void", ["int", koffi.out(pointer)]),
      scale: raw.func("scale", "double", ["int", "double"]),
      sixth: raw.func("sixth", "int", ["const char *"]),
      each: raw.func("each", "int", ["int", koffi.pointer(koffi.proto("int", ["int", "int"]))]),
      touch: raw.func("touch", "int", ["uint8_t *", "uint32_t"]),
    },
  };
}

function wasm(shape: Shape) {
  const { exports } = new WebAssembly.Instance(compileToWasm(sourceFor(shape)));
  const c = exports as { memory: WebAssembly.Memory; malloc(size: number): number; free(address: number): void };
  // Grown once, so that the hand-written code may keep its views.
  c.free(c.malloc(2 * LARGE));
  const { buffer } = c.memory;
  const ours = wasmLibrary(exports).bind(signaturesFor(shape, m.wasm32));
  return { c, ours, view: new DataView(buffer), bytes: new Uint8Array(buffer) };
}

const bothWays = (call: string) => ({ koffi: `sum += theirs.${call};`, "maybe-uninit": `sum += ours.${call};` });

export const nativeRef = (shape: Shape): Contest => contest(shape, native(shape), bothWays("sum(value)"));
export const nativeScalars = (shape: Shape): Contest => contest(shape, native(shape), bothWays("scale(i, 0.5)"));
export const nativeString = (shape: Shape): Contest => contest(shape, native(shape), bothWays("sixth(names[i])"));

export const nativeLongString = (shape: Shape): Contest =>
  contest(shape, { ...native(shape), long: Buffer.alloc(4096, "select ").toString() }, bothWays("sixth(long)"));

export function nativePlace(shape: Shape): Contest {
  const scope = native(shape);
  const heap = scope.lib.arena();
  const values = Array.from({ length: CALLS }, (_, index) => shape.value(index) as never);
  const places = values.map((value) => m.init(shape.layout, value));
  const blocks = values.map((value) => heap.init(shape.layout, value));
  return contest(
    shape,
    { ...scope, places, blocks },
    {
      koffi: "sum += theirs.sum(value);",
      "maybe-uninit": "sum += ours.sum(places[i]);",
      "a place of an arena": "sum += ours.sum(blocks[i]);",
    },
  );
}

/** The time is that of one call back. */
export const nativeCallback = (shape: Shape): Contest => ({
  ...contest(shape, native(shape), bothWays(`each(${CALLS}, (a, b) => a + b)`), 1),
  items: CALLS,
});

export const nativeOut = (shape: Shape): Contest =>
  contest(shape, native(shape), {
    koffi: `const to = {}; theirs.fill(i, to); sum += ${allFields(shape, "to")};`,
    "maybe-uninit": `const [to] = ours.fill(i); sum += ${allFields(shape, "to")};`,
  });

export const nativeArena = (shape: Shape): Contest =>
  contest(shape, native(shape), {
    koffi: "sum += theirs.sum(value);",
    "maybe-uninit":
      "const heap = lib.arena(); try { sum += ours.sum(heap.init(layout, value)); } finally { heap.drop(); }",
  });

export const nativeLarge = (shape: Shape): Contest =>
  contest(shape, { ...native(shape), large: new Uint8Array(LARGE) }, bothWays(`touch(large, ${LARGE})`));

export const wasmRef = (shape: Shape): Contest =>
  contest(shape, wasm(shape), {
    "by hand": `const at = c.malloc(${m.sizeOf(shape.layout)}); ${shape.store("value", "at")} sum += c.sum(at); c.free(at);`,
    "maybe-uninit": "sum += ours.sum(value);",
  });

export const wasmOut = (shape: Shape): Contest =>
  contest(shape, wasm(shape), {
    "by hand": `const at = c.malloc(${m.sizeOf(shape.layout)}); c.fill(i, at); const to = ${shape.load("at")}; c.free(at); sum += ${allFields(shape, "to")};`,
    "maybe-uninit": `const [to] = ours.fill(i); sum += ${allFields(shape, "to")};`,
  });

export const wasmLarge = (shape: Shape): Contest =>
  contest(
    shape,
    { ...wasm(shape), large: new Uint8Array(LARGE) },
    {
      "by hand": `const at = c.malloc(${LARGE}); bytes.set(large, at); sum += c.touch(at, ${LARGE}); large.set(bytes.subarray(at, at + ${LARGE})); c.free(at);`,
      "maybe-uninit": `sum += ours.touch(large, ${LARGE});`,
    },
    1,
  );
