import koffi from "koffi";
import * as m from "maybe-uninit";
import { func, functionPointer, nativeLibrary, ref, wasmLibrary } from "maybe-uninit/ffi";
import { describe, expect, test } from "vitest";
import { hasLibc } from "../laws/calls.js";
import { kindOf, refusal } from "../support/refusal.js";
import { bound, COLD_AND_HOT, fakeModule, refused } from "./module.js";

const { cstring, i32, struct, u32, unit, wasm32, x86_64 } = m;
const Change = func([i32], i32);

describe.each(COLD_AND_HOT)("a function pointer in a struct, %s", (_, warm) => {
  const applying = (declare) => {
    const Table = struct({ n: i32, change: functionPointer(wasm32, () => Change) });
    const made = bound(func([declare(Table)], i32), (c, table) => {
      const pointer = c.view.getUint32(table + 4, true);
      return pointer && c.callPointer(pointer, 1) + c.callPointer(pointer, 2);
    });
    return { ...made, Table };
  };

  test("takes a callback of its signature, an address or null", () => {
    const made = applying(ref);
    using twice = made.lib.callback(func([i32], i32), (n) => 2 * n);
    using other = made.lib.callback(func([u32], i32), (n) => n);
    using foreign = fakeModule().lib.callback(Change, (n) => n);
    warm(() => made.f({ n: 0, change: twice }));
    expect([twice, twice.address, null].map((change) => made.f({ n: 0, change }))).toEqual([6, 6, 0]);
    for (const change of [other, foreign, (n) => n, new Uint8Array(4), m.init(i32, 0)])
      expect(refused(made, { n: 0, change })).toBe("invalid-value at f.0.change");
    expect(refusal(() => m.init(made.Table, { n: 0, change: other })).message).toContain(
      "parameter 0: expected i32, found u32",
    );
  });

  test("is refused once its callback was dropped, and is held while a call runs", () => {
    const made = applying(ref);
    using heap = made.lib.arena();
    const once = made.lib.callback(Change, (n) => (once.drop(), n));
    warm(() => m.init(made.Table, { n: 0, change: once }));
    const places = [heap.init(made.Table, { n: 0, change: once }), m.init(made.Table, { n: 0, change: once })];
    expect([places[0].read("change"), made.f(places[0])]).toEqual([places[1].read("change"), 3]);
    for (const argument of [...places, { n: 0, change: once }])
      expect(refused(made, argument)).toBe("use-after-free at f.0.change");
    expect(refusal(() => heap.address(places[0])).message).toContain("this callback was dropped");
  });
});

test.each([
  ["itself", (layout) => layout],
  ["option", m.option],
  ["nonZero", m.nonZero],
  ["bigEndian", m.bigEndian],
  ["maybeUninit", m.maybeUninit],
  ["an option of nonZero", (layout) => m.option(m.nonZero(layout))],
  ["an array", (layout) => m.array(layout, 1), (value) => [value]],
  ["a packed struct", (layout) => struct({ a: m.u8, layout }, { packed: true }), (layout) => ({ a: 1, layout })],
])("it has the bytes of abi.ptr inside %s", (_, wrap, valueOf = (value) => value) => {
  for (const [abi, address] of [
    [wasm32, 0x01020304],
    [x86_64, 0x0102030405060708n],
  ]) {
    const [ours, plain] = [functionPointer(abi, Change), abi.ptr].map((layout) =>
      m.init(wrap(layout), valueOf(address)).bytes(),
    );
    expect(ours).toEqual(plain);
  }
});

test("a place of plain addresses passes for it, and the other way round", () => {
  const [Typed, Plain] = [functionPointer(wasm32, Change), wasm32.ptr].map((change) => struct({ change }));
  expect(bound(func([ref(Typed)], i32), () => 1).f(m.init(Plain, { change: 0 }))).toBe(1);
  expect(bound(func([ref(Plain)], i32), () => 1).f(m.init(Typed, { change: null }))).toBe(1);
});

test("in WebAssembly, a symbol is a global's value or an entry of the table", () => {
  const bytes = Buffer.from("AGFzbQEAAAABBwFgAn9/AX8DAgEABwcBA2FkZAAACgkBBwAgACABags=", "base64");
  const { add } = new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports;
  const table = new WebAssembly.Table({ initial: 1, element: "anyfunc" });
  const lib = wasmLibrary({ add, table, count: new WebAssembly.Global({ value: "i32" }, 1024), wrapped() {} });
  expect([lib.symbol("count"), lib.symbol("add"), lib.symbol("add"), lib.symbol("none")]).toEqual([1024, 1, 1, null]);
  expect(lib.functionAt(func([i32, i32], i32), 1)(2, 3)).toBe(5);
  expect(kindOf(() => lib.functionAt(Change, 1)(2))).toBe("invalid-layout");
  expect(kindOf(() => lib.symbol("wrapped"))).toBe("invalid-layout");
  for (const address of [0, null, 2, "1"]) expect(kindOf(() => lib.functionAt(Change, address))).toBe("invalid-value");
});

test.runIf(hasLibc)("natively, a symbol is a variable or a function", () => {
  const lib = nativeLibrary(koffi, "libc.so.6");
  using heap = lib.arena();
  expect([heap.ptr(i32, lib.symbol("optind")).unsafeLoad().read(), lib.symbol("no_such_symbol")]).toEqual([1, null]);
  expect(lib.functionAt(func([ref(cstring())], x86_64.usize), lib.symbol("strlen"))("four")).toBe(4n);
  expect(lib.functionAt(func([i32, i32], struct({ quot: i32, rem: i32 })), lib.symbol("div"))(7, 2)).toEqual({
    quot: 3,
    rem: 1,
  });
  const Print = func([x86_64.pointer(cstring()), ref(cstring()), m.f64], i32, { variadicFrom: 2 });
  expect(lib.functionAt(Print, lib.symbol("sprintf"))(Buffer.alloc(16), "%.3f", 1.5)).toBe(5);
  using failing = lib.callback(func([], unit), () => JSON.parse("{"));
  expect(lib.functionAt(func([], unit), failing.address)).toThrow(SyntaxError);
});
