import * as m from "maybe-uninit";
import { func, inOut, out, ref, wasmLibrary } from "maybe-uninit/ffi";
import { expect, test } from "vitest";
import { refusal } from "../support/refusal.js";
import { bound, fakeModule } from "./module.js";

const { i32, u8, unit, wasm32, x86_64 } = m;

test.each([
  ["no list", () => func(i32, i32), "", "an array of parameters"],
  ["no layout", () => func([i32, "int"], i32), "1", "a layout"],
  ["a hole", () => func(new Array(1), i32), "0", "a layout"],
  ["text by value", () => func([m.cstring()], i32), "0", "wrap it in ref(…)"],
  ["an array by value", () => func([], m.array(u8, 2)), "return", "wrap it in ref(…)"],
  ["void as a parameter", () => func([unit], i32), "0", "no parameters is []"],
  ["a boxed value", () => func([m.struct({ a: m.boxed() })], i32), "0", "boxed"],
  ["an output as the result", () => func([], out(i32)), "return", "only as a parameter"],
  ["a count of nothing", () => func([ref(u8, { count: "1" })], i32), "0", "an integer parameter"],
  ["a count by name", () => func([wasm32.pointer(u8, { count: "n" }), i32], i32), "0", "an integer parameter"],
  ["a count by a float", () => func([ref(u8, { count: "1" }), m.f32], i32), "0", "an integer parameter"],
  ["a count by an out", () => func([ref(u8, { count: "1" }), out(i32)], i32), "0", "an integer parameter"],
  ["a count by itself", () => func([wasm32.voidPointer({ count: "0" })], i32), "0", "an integer parameter"],
  ["a count as a number", () => ref(u8, { count: 1 }), "count", "as a string"],
  ["ok as a value", () => func([], i32, { ok: 0 }), "ok", "a function"],
  ["an empty symbol", () => func([], i32, { symbol: "" }), "symbol", "a name"],
  ["no fixed parameter", () => func([i32], i32, { variadicFrom: 0 }), "variadicFrom", "from 1 to 1"],
  ["too many fixed ones", () => func([i32], i32, { variadicFrom: 2 }), "variadicFrom", "from 1 to 1"],
  ["text of no length as an output", () => out(m.cstring()), "", "length"],
  ["text of no length as an inOut", () => inOut(m.cstring()), "", "length"],
])("a signature with %s is refused", (_, declare, path, text) => {
  expect(refusal(declare)).toMatchObject({ kind: "invalid-layout", path, message: expect.stringContaining(text) });
});

test("an unknown option is named", () => {
  expect(refusal(() => func([], i32, { variadic: 1 })).message).toContain("variadic");
  expect(refusal(() => ref(i32, { nulable: true })).message).toContain("nulable");
});

test("one signature serves two libraries", () => {
  const twice = func([i32], i32, { symbol: "times" });
  const [two, three] = [2, 3].map((factor) => wasmLibrary({ times: (n) => n * factor }).bind({ twice }));
  expect([two.twice(5), three.twice(5)]).toEqual([10, 15]);
});

test("a symbol is looked up at its first call, and a missing one spoils no other", () => {
  const exports = { here: () => 1 };
  const lib = wasmLibrary(exports).bind({ here: func([], i32), late: func([], i32), toString: func([], i32) });
  expect(refusal(lib.late)).toMatchObject({
    kind: "invalid-layout",
    path: "late",
    message: expect.stringContaining("-Wl,--export=late"),
  });
  expect(refusal(lib.toString).kind).toBe("invalid-layout");
  Object.assign(exports, { late: () => 2 });
  expect([lib.here(), lib.late()]).toEqual([1, 2]);
});

test("bind takes only signatures", () => {
  const { lib } = fakeModule();
  expect(refusal(() => lib.bind({ f: i32 }))).toMatchObject({ kind: "invalid-layout", path: "f" });
  expect(refusal(() => lib.bind(undefined)).kind).toBe("invalid-layout");
});

test.each([
  ["a pointer", x86_64.pointer(u8)],
  ["a handle", x86_64.handle("db")],
  ["a field", ref(m.struct({ next: m.option(x86_64.voidPointer()) }))],
  ["a target's field", wasm32.pointer(m.array(m.struct({ db: x86_64.handle("db") }), 2))],
  ["an output", out(x86_64.handle("db"))],
])("%s of another width is refused", (_, parameter) => {
  const { f, calls } = bound(func([parameter], unit));
  expect(refusal(f)).toMatchObject({
    kind: "invalid-layout",
    path: "f.0",
    message: expect.stringContaining("32 bits"),
  });
  expect(calls).toEqual([]);
});

test.each([
  ["memory", "-Wl,--export-memory", ref(i32), 1],
  ["malloc", "-Wl,--export=malloc", ref(i32), 1],
  ["free", "--export=free", ref(i32), 1],
  ["__indirect_function_table", "--growable-table", func([], unit), () => {}],
])("a module without %s is told its flag, when a call needs it", (name, flag, parameter, argument) => {
  const { exports } = fakeModule(() => ({ f() {}, seven: () => 7 }));
  const { f, seven } = wasmLibrary({ ...exports, [name]: undefined }).bind({
    f: func([parameter], unit),
    seven: func([], i32),
  });
  expect(seven()).toBe(7);
  expect(refusal(() => f(argument))).toMatchObject({ kind: "invalid-layout", message: expect.stringContaining(flag) });
});

test("options supply what a module does not export", () => {
  const { c } = fakeModule();
  const options = { memory: c.memory, alloc: c.malloc, free: c.free, table: c.table };
  const lib = wasmLibrary({ apply: (f, at) => c.callPointer(f, c.view.getInt32(at, true)) }, options);
  expect(lib.bind({ apply: func([func([i32], i32), ref(i32)], i32) }).apply((n) => n + 1, 4)).toBe(5);
});

test.each([
  ["a promise", () => wasmLibrary(Promise.resolve({}))],
  ["nothing", () => wasmLibrary(undefined)],
  ["a buffer as the memory", () => wasmLibrary({}, { memory: new ArrayBuffer(8) })],
  ["an unknown option", () => wasmLibrary({}, { malloc: () => 8 })],
])("wasmLibrary refuses %s", (_, make) => {
  expect(refusal(make).kind).toBe("invalid-value");
});
