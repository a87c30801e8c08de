import * as m from "maybe-uninit";
import { func, out, ref } from "maybe-uninit/ffi";
import { expect, test } from "vitest";
import { kindOf, refusal } from "../support/refusal.js";
import { bound, fakeModule } from "./module.js";

const { cstring, i32, u8, unit, wasm32 } = m;
const Map = func([i32], i32);

/** `f(callback, n)` gives `callback(n) + callback(n + 1)`, and notes what C got. */
const twice = () =>
  bound(func([Map, i32], i32), (c, pointer, n) => {
    c.got = [c.callPointer(pointer, n), c.callPointer(pointer, n + 1)];
    return c.got[0] + c.got[1];
  });

test("a callback receives its arguments as results are given", () => {
  const Visit = func([ref(cstring()), ref(u8, { count: "2" }), m.u32, m.bool, wasm32.pointer(u8)], unit);
  const { f } = bound(func([ref(cstring()), Visit], unit), (c, text, visit) =>
    c.callPointer(visit, text, text, 2, 1, text + 1),
  );
  let got, kept;
  f("abc", (text, bytes, count, flag, ptr) => {
    got = [text, bytes, count, flag, ptr.read()];
    kept = ptr;
  });
  expect(got).toEqual(["abc", [97, 98], 2, true, 98]);
  expect(kindOf(() => kept.read())).toBe("use-after-free");
});

test("what it throws does not unwind through C, which gets zero, and the call rethrows the first", () => {
  const { f, c } = twice();
  const errors = [new Error("first"), new Error("second")];
  expect(() =>
    f((n) => {
      throw errors[n];
    }, 0),
  ).toThrow(errors[0]);
  expect(c.got).toEqual([0, 0]);
  expect(f((n) => n, 1)).toBe(3);
});

test("it rethrows even undefined", () => {
  let caught = "nothing";
  try {
    twice().f(() => {
      throw undefined;
    }, 0);
  } catch (error) {
    caught = error;
  }
  expect(caught).toBe(undefined);
});

test.each([["1"], [undefined], [2 ** 31], [Promise.resolve(1)]])("an answer of %s is refused", (answer) => {
  const { f, c } = twice();
  expect(refusal(() => f(() => answer, 0))).toMatchObject({ kind: "invalid-value", path: "f.0.return" });
  expect(c.got).toEqual([0, 0]);
});

test("an answer that points to an unwritten place never reaches C", () => {
  const { f, c, lib } = bound(
    func([func([], wasm32.pointer(u8))], unit),
    (c, get) => void (c.got = c.callPointer(get)),
  );
  using heap = lib.arena();
  expect(kindOf(() => f(() => heap.uninit(u8)))).toBe("uninit-read");
  expect(kindOf(() => f(() => new Uint8Array(1)))).toBe("invalid-value");
  expect(c.got).toBe(0);
});

test("a callback may call again, and each call keeps its own errors", () => {
  const { f } = twice();
  const fail = () => {
    throw new Error("inner");
  };
  const outer = (n) => {
    expect(() => f(fail, 0)).toThrow("inner");
    return f((inner) => inner * 10, n);
  };
  expect(f(outer, 1)).toBe(80);
});

test("a function lasts for its call only", () => {
  const { lib } = fakeModule((c) => ({
    keep: (pointer) => void (c.kept = pointer),
    fire: () => c.callPointer(c.kept, 1),
  }));
  const { keep, fire } = lib.bind({ keep: func([Map], unit), fire: func([], i32) });
  keep((n) => n);
  const message = expect.stringMatching(/kept.*lib\.callback/);
  expect(refusal(fire)).toMatchObject({ kind: "use-after-free", path: "keep.0", message });

  const lasting = lib.callback(Map, (n) => n + 1);
  keep(lasting);
  expect(fire()).toBe(2);
  keep(lasting.address);
  expect(fire()).toBe(2);
  lasting.drop();
  lasting.drop();
  expect([fire, () => keep(lasting), () => lasting.address].map(kindOf)).toEqual(new Array(3).fill("use-after-free"));
});

test("a function pointer takes null, and no callback of another signature or library", () => {
  const { f, lib, calls } = bound(func([Map], unit));
  f(null);
  expect(calls).toEqual([[0]]);
  using same = lib.callback(func([i32], i32), (n) => n);
  using wider = lib.callback(func([i32, i32], i32), (n) => n);
  using foreign = fakeModule().lib.callback(Map, (n) => n);
  f(same);
  for (const bad of [wider, foreign, "f", undefined])
    expect(refusal(() => f(bad))).toMatchObject({ kind: "invalid-value", path: "f.0" });
});

test("a callback's table slot is used again", () => {
  const { f, c, lib } = twice();
  for (let round = 0; round < 100; round++) {
    f((n) => n, round);
    lib.callback(Map, (n) => n).drop();
    expect(kindOf(() => f((n) => n, "refused after the callback was made"))).toBe("invalid-value");
  }
  expect(c.table.length).toBe(2);
});

test.each([
  ["an output", func([out(i32)], unit)],
  ["a ref as its result", func([], ref(i32))],
  ["variable arguments", func([i32, i32], unit, { variadicFrom: 1 })],
])("a callback cannot have %s", (_, signature) => {
  expect(kindOf(() => fakeModule().lib.callback(signature, () => {}))).toBe("invalid-layout");
});

test.each([
  [func([ref(u8, { count: "2" }), i32, i32], i32), 'parameter 0: expected the count "1", found the count "2"'],
  [func([ref(u8), i32, i32], i32), "found no count"],
  [func([ref(u8, { count: "1", nullable: true }), i32, i32], i32), "parameter 0: expected it not to be nullable"],
  [func([ref(m.u16, { count: "1" }), i32, i32], i32), "parameter 0: expected u8, found u16"],
  [func([wasm32.pointer(u8, { count: "1" }), i32, i32], i32), "parameter 0: expected a ref, found a pointer"],
  [func([ref(u8, { count: "1" }), i32], i32), "expected 3 parameters, found 2"],
  [func([ref(u8, { count: "1" }), i32, i32], unit), "the result: expected a value, found unit"],
])("a callback of another signature is told how it differs, case %#", (other, difference) => {
  const { f, lib } = bound(func([func([ref(u8, { count: "1" }), i32, i32], i32)], unit));
  using callback = lib.callback(other, () => 0);
  expect(refusal(() => f(callback)).message).toContain(difference);
});
