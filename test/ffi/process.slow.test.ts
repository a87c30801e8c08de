// What only a process of its own can show: the collector, the memory that stays, and koffi's supply of callbacks.
import { describe, expect, test } from "vitest";
import { hasLibc } from "../laws/calls.js";
import { printedBy } from "./in-process.js";

describe.runIf(hasLibc)("natively", () => {
  test("callbacks that were dropped make room for another signature", () => {
    const program = `
      const all = Array.from({ length: 8192 }, () => lib.callback(func([i32], i32), (n) => n));
      try { lib.callback(func([], unit), () => {}); } catch (error) { console.log(error.kind); }
      for (const callback of all) callback.drop();
      console.log(Array.from({ length: 8192 }, () => lib.callback(func([], unit), () => {})).length);`;
    expect(printedBy(program)).toBe("limit\n8192");
  });

  test("a worker that ends gives its callbacks back, after its own listeners have run", () => {
    const worker = `
      const Compare = func([ref(i32), ref(i32)], i32);
      const [compare] = Array.from({ length: 3000 }, () => lib.callback(Compare, (a, b) => a - b));
      const { qsort } = lib.bind({ qsort: func([pointer(i32), usize, usize, Compare], unit) });
      process.on("exit", () => qsort(new Int32Array(2), 2, 4, compare));`;
    const program = `(async () => {
      const { Worker } = require("node:worker_threads");
      for (let round = 0; round < 4; round++)
        await require("node:events").once(new Worker(PRELUDE + ${JSON.stringify(worker)}, { eval: true }), "exit");
      console.log(koffi.stats().callbacks);
    })()`;
    expect(printedBy(program)).toBe("0");
  });

  test("an object that is collected while live gets one warning, and is not destroyed", () => {
    const program = `
      const Block = ffi.resource(x86_64.handle("block"), { drop: "abort" });
      const Freed = ffi.resource(x86_64.handle("freed"), { drop: "free" });
      const c = lib.bind({ malloc: func([usize], ffi.owned(Block)), valloc: func([usize], ffi.owned(Freed)) });
      process.removeAllListeners("warning").on("warning", ({ message }) => console.log(message));
      c.malloc(8);
      c.valloc(8).drop();
      let [later, rounds] = [c.valloc(8), 0];
      const timer = setInterval(() => {
        later = later?.drop();
        gc();
        if (++rounds === 5) clearInterval(timer);
      });`;
    expect(printedBy(program)).toMatch(/^a block from malloc\(\) was collected before it was dropped[^\n]*$/);
  });

  test.each([
    [
      "an object",
      `malloc: func([usize], ffi.owned(ffi.resource(pointer(u8), { drop: "free" })))`,
      `{ const block = c.malloc(8); block.place.write(1); block.drop(); }`,
    ],
    [
      "a constructor that keeps text",
      `strcpy: func([out(ffi.owned(ffi.resource(struct({ text: cstring(8) })))), ffi.kept(ref(cstring()), { by: "0" })], unit)`,
      `c.strcpy("text")[0].drop()`,
    ],
    ["a string", `strlen: func([ref(cstring())], usize)`, `c.strlen("item " + i)`],
    ["text as the result", `strerror: func([i32], ref(cstring()))`, `c.strerror(i & 7)`],
    ["a struct in C's memory", `gmtime: func([ref(m.i64)], ref(struct({ s: i32, m: i32, h: i32 })))`, `c.gmtime(i)`],
    ["a view of C's memory", `strerror: func([i32], pointer(u8))`, `c.strerror(2).unsafeLoad(7).bytes()`],
    ["an output", `frexp: func([m.f64, out(i32)], m.f64)`, `c.frexp(i)`],
    ["a typed array in a field", `labs: func([ref(struct({ data: voidPointer() }))], usize)`, `c.labs({ data: list })`],
    [
      "a callback whose arguments are in C's memory",
      `strerror: func([i32], voidPointer()), bsearch: func([voidPointer(), voidPointer(), usize, usize, func([ref(u8), ref(u8)], i32)], unit)`,
      `c.bsearch(c.strerror(1), c.strerror(2), 1, 1, (a, b) => a - b)`,
    ],
  ])("a million calls with %s stay under 100 MB, with no turn of the event loop", (_, functions, call) => {
    const program = `
      const [c, list] = [lib.bind({ ${functions} }), new Int32Array(4)];
      const before = process.memoryUsage.rss();
      for (let i = 0; i < 1e6; i++) ${call};
      console.log(process.memoryUsage.rss() - before);`;
    expect(Number(printedBy(program))).toBeLessThan(100e6);
  });
});
