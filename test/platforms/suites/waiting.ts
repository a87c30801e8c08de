// What waiting.c must do on every platform.
import { deepStrictEqual as same, match, rejects } from "node:assert";
import * as m from "maybe-uninit";
import { func, functionPointer, out, owned, ref, resource } from "maybe-uninit/ffi";
import type { Checks } from "../../oracle/calls/library-checks.js";
import type { AbiName } from "../../oracle/shapes.js";

const { cstring, f64, i32, i64, struct, unit } = m;
const Change = func([i32], i32);
const Rect = struct({ x: f64, y: f64, width: f64, height: f64 });

export function signaturesFor(abi) {
  const Counter = resource(abi.handle("counter"), { drop: "counter_free" });
  return {
    weigh: func([ref(cstring()), i64, f64, out(i32)], i64),
    last_of: func([Rect, Rect, Rect, f64], Rect),
    map: func([abi.pointer(i32, { count: "1" }), i32, Change], unit),
    fail_with: func([i32], i32, { ok: (code) => code === 0, throws: true }),
    live_counters: func([], i32),
    counter_new: func([], owned(Counter)),
    counter_add: func([Counter, i32], i32),
    address_of_twice: func([], abi.ptr),
    run_table: func([ref(struct({ first: functionPointer(abi, Change) })), i32], i32),
    on_thread: func([Change], i32),
  };
}

const waitingOf = (lib, on: AbiName) => lib.bindAsync(signaturesFor(m[on]));
const range = (length: number) => Array.from({ length }, (_, index) => index);

export const CHECKS: Checks = {
  async "numbers, text, outputs and structs arrive"(lib, _, on) {
    const { weigh, last_of } = waitingOf(lib, on);
    same(await weigh("größe", 2n ** 60n, 3), [2n ** 60n + 21n, 7]);
    const rect = (x: number) => ({ x, y: 5, width: 6, height: 7 });
    const last = last_of(rect(100), rect(20), rect(3), 0.5);
    if (on === "i686") await rejects(last, { kind: "invalid-layout" });
    else same(await last, rect(123.5));
  },

  async "more calls than koffi takes at once settle, each with its own callback"(lib, _, on) {
    const { map } = waitingOf(lib, on);
    const lists = range(600).map(() => Int32Array.of(1, 2));
    await Promise.all(lists.map((list, index) => map(list, 2, (n) => n * index)));
    same(
      lists.map((list) => list[0] + list[1]),
      range(600).map((index) => 3 * index),
    );
  },

  async "a callback's error and errno belong to their own call"(lib, _, on) {
    const { map, fail_with } = waitingOf(lib, on);
    const errno = (code: number) => (on === "win64" || on === "wasm32" ? undefined : code);
    await Promise.all([
      rejects(
        map(new Int32Array(1), 1, () => JSON.parse("{")),
        SyntaxError,
      ),
      map(new Int32Array(1), 1, () => 1),
      ...range(20).map((code) => rejects(fail_with(code + 1), { code: -1, errno: errno(code + 1) })),
    ]);
  },

  async "a thread of C's own calls back, and the callback calls C"(lib, c, on) {
    same(await waitingOf(lib, on).on_thread((n) => n + c.weigh("a", 0, 0)[1]), 21);
  },

  async "an object that is dropped during a call lasts until it settles"(lib, c, on) {
    const { counter_new, counter_add } = waitingOf(lib, on);
    const counter = await counter_new();
    const adding = counter_add(counter, 5);
    counter.drop();
    same([await adding, c.live_counters()], [5, 0]);
    await rejects(counter_add(counter, 1), { kind: "use-after-free" });
  },

  "function pointers go both ways"(lib, c, on) {
    using negate = lib.callback(Change, (n) => -n);
    const twice = c.address_of_twice();
    same([c.run_table({ first: negate }, 3), c.run_table({ first: twice }, 3)], [-3, 6]);
    same([lib.functionAt(Change, twice)(4), lib.functionAt(Change, negate.address)(4)], [8, -4]);
    same(lib.symbol("no_such_symbol"), null);
    // An unoptimized Emscripten hides the function behind a wrapper.
    if (on !== "wasm32") same(lib.symbol("twice"), twice);
  },

  "the library knows its target"(lib, _, on) {
    const targets = {
      aarch64: /^aarch64.*linux-gnu/,
      i686: /^i686.*linux-gnu/,
      x86_64: /^x86_64.*linux-gnu/,
      win64: /^x86_64.*windows/,
      wasm32: /^wasm32/,
    };
    match(lib.target, targets[on]);
  },
};
