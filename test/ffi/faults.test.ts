// Whatever goes wrong, each temporary is freed once: the stand-in module throws at a second free, and fails a test that leaks.
import * as m from "maybe-uninit";
import { func, inOut, out, ref, wasmLibrary } from "maybe-uninit/ffi";
import { afterEach, describe, expect, test, vi } from "vitest";
import { HOT_VALUES } from "../../src/fast-paths/routines.js";
import { lastFailure } from "../../src/fast-paths/compile.js";
import { countCompilations } from "../support/generated.js";
import { kindOf, refusal } from "../support/refusal.js";
import { bound, fakeModule } from "./module.js";

const { cstring, i32, struct, u8, u32, unit, wasm32 } = m;
const Pair = struct({ a: u32, b: u32 });
const SIGNATURE = func(
  [ref(cstring()), out(u32), wasm32.pointer(u8, { count: "5" }), Pair, func([], unit), inOut(u32), ref(Pair)],
  i32,
  { ok: (code) => code >= 0 },
);

/** A function with a temporary of each kind. In the middle of its work it runs `during`, and then the callback. */
function everything() {
  const made = bound(SIGNATURE, (c, text, length, bytes, pair, callback, count, other) => {
    made.during?.();
    c.callPointer(callback);
    c.view.setUint32(length, c.text(text).length, true);
    c.bytes.fill(7, bytes, bytes + c.view.getUint32(count, true));
    return c.view.getUint32(pair + 4, true) - c.view.getUint32(other, true);
  });
  const call = ({ bytes = new Uint8Array(3), callback = () => {}, count = 2, last = { a: 1, b: 0 } } = {}) => [
    ...made.f("text", bytes, { a: 0, b: 5 }, callback, count, last),
    [...bytes],
  ];
  return Object.assign(made, { call });
}

const GOOD = [4, 4, 2, [7, 7, 0]];

afterEach(() => {
  m.configure({ codegen: true });
  vi.unstubAllGlobals();
  expect(lastFailure).toBe(undefined);
});

describe.each([
  ["at first", 0, true],
  ["once it is hot", HOT_VALUES + 1, true],
  ["hot, without generated code", HOT_VALUES + 1, false],
])("a call, %s,", (_, warmUp, codegen) => {
  function prepared() {
    m.configure({ codegen });
    const sources = countCompilations();
    const made = everything();
    for (let call = 0; call < warmUp; call++) made.call();
    expect(sources.some((source) => source.includes("v0.isLeft"))).toBe(codegen && warmUp > 0);
    made.calls.length = 0;
    return made;
  }

  test("gives its outputs only on success", () => {
    const { call } = prepared();
    expect(call()).toEqual(GOOD);
    expect(call({ last: { a: 6, b: 0 } })).toEqual([-1, undefined, undefined, [7, 7, 0]]);
  });

  test("is refused whole", () => {
    const { call, calls } = prepared();
    const bytes = new Uint8Array(3);
    expect(kindOf(() => call({ bytes, last: { a: -1, b: 0 } }))).toBe("invalid-value");
    expect(kindOf(() => call({ bytes, count: 4 }))).toBe("out-of-bounds");
    expect(kindOf(() => call({ bytes, last: m.uninit(Pair) }))).toBe("uninit-read");
    expect([calls, [...bytes]]).toEqual([[], [0, 0, 0]]);
  });

  test("passes a trap on", () => {
    const made = prepared();
    const trap = new WebAssembly.RuntimeError("unreachable");
    made.during = () => {
      throw trap;
    };
    expect(made.call).toThrow(trap);
  });

  test("shows what C wrote to an array, though a callback threw", () => {
    const bytes = new Uint8Array(3);
    const callback = () => JSON.parse("{");
    expect(() => prepared().call({ bytes, callback })).toThrow(SyntaxError);
    expect([...bytes]).toEqual([7, 7, 0]);
  });

  test("can be entered again from a callback and from a getter", () => {
    const { call } = prepared();
    const again = () => expect(call()).toEqual(GOOD);
    const last = {
      b: 0,
      get a() {
        again();
        return 1;
      },
    };
    expect(call({ callback: again, last })).toEqual(GOOD);
  });

  test("follows a memory that grows at every step", () => {
    const made = prepared();
    made.c.grows = true;
    made.during = () => made.c.memory.grow(1);
    expect(made.call({ callback: () => void made.c.memory.grow(1) })).toEqual(GOOD);
  });
});

test("a view of the module's memory is still passed after growth has detached it", () => {
  const { f, c } = bound(func([ref(cstring()), ref(cstring()), wasm32.pointer(u8)], unit), (c, _, text, bytes) => {
    c.seen = [c.text(text), bytes];
  });
  c.bytes.set([104, 105], 16);
  c.grows = true;
  f("grows", c.bytes.subarray(16, 18), c.bytes.subarray(32, 40));
  expect(c.seen).toEqual(["hi", 32]);
});

test("an allocator that fails at any step leaves nothing behind", () => {
  const { c, exports } = fakeModule(() => ({ f: () => 0 }));
  let left;
  const { f } = wasmLibrary(exports, { alloc: (size) => (left-- ? c.malloc(size) : 0) }).bind({ f: SIGNATURE });
  const call = () => f("text", new Uint8Array(1), { a: 0, b: 0 }, null, 0, { a: 0, b: 0 });
  for (let granted = 0; granted < 6; granted++) {
    left = granted;
    expect([kindOf(call), c.live.size]).toEqual(["limit", 0]);
  }
  left = 6;
  expect(call()).toEqual([0, 0, 0]);
});

test("a free that throws spares no other temporary", () => {
  const { c, exports } = fakeModule(() => ({ f() {} }));
  const free = (address) => {
    c.free(address);
    throw new Error("free failed");
  };
  const { f } = wasmLibrary(exports, { free }).bind({ f: func([ref(i32), ref(i32)], unit) });
  expect(() => f(1, 2)).toThrow(AggregateError);
});

test("a function's name stays text in generated code", () => {
  const name = '*/ "]); throw 1; // `${x}`';
  const { [name]: f } = fakeModule(() => ({ [name]: (n) => n })).lib.bind({ [name]: func([i32], i32) });
  for (let call = 0; call <= HOT_VALUES; call++) f(call);
  expect(refusal(() => f(0.5)).path).toBe(`${name}.0`);
});

test.each([0, 1, 2, 3, 5, 8, 13, 21, 34])(
  "a recursion without end throws and frees all, from %i frames deep",
  (depth) => {
    const { f, c } = bound(func([ref(cstring()), func([], i32), ref(Pair)], i32), (c, _, callback) =>
      c.callPointer(callback),
    );
    const call = (callback) => f("text", callback, { a: 1, b: 2 });
    const endless = () => call(endless) + 1;
    const from = (frames) => (frames ? from(frames - 1) + 1 : endless());
    expect(() => from(depth)).toThrow(RangeError);
    expect([c.live.size, call(() => 7)]).toEqual([0, 7]);
  },
);
