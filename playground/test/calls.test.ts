import assert from "node:assert/strict";
import { button, compilerSays, enter, region, runTimeSays } from "./site.js";
import { assertAccessible, bytes, IMPORTS, runProgram, textOf, visit } from "./visit.js";

/**
 * With the allocator of lessons/divide.c, and -Wl,--export-table,--growable-table:
 *
 *   void map(int *items, int count, int (*f)(int)) { while (count--) *items = f(*items), items++; }
 */
const MODULE =
  "AGFzbQEAAAABEANgAX8Bf2ABfwBgA39/fwADBAMAAQIEBAFwAAEFAwEAAgc8BQZtZW1vcnkCAAZtYWxsb2MAAARmcmVlAAEDbWFwAAIZX19pbmRpcmVjdF9mdW5jdGlvbl90YWJsZQEAClIDIgEBf0GACEGACCgCACIBIABBD2pBcHFqNgIAIAFBkIgEagsDAAELKQADQCABBEAgACAAKAIAIAIRAAA2AgAgAEEEaiEAIAFBAWshAQwBCwsL";

const LIBRARY = `import { i32, unit, wasm32 } from "maybe-uninit";
import { func, out, wasmLibrary } from "maybe-uninit/ffi";
const wasm = await WebAssembly.instantiate(Uint8Array.from(atob("${MODULE}"), (c) => c.charCodeAt(0)));
const lib = wasmLibrary(wasm.instance.exports), Step = func([i32], i32), heap = lib.arena();
const { map } = lib.bind({ map: func([wasm32.pointer(i32, { count: "1" }), i32, Step], unit) });
`;

visit("the lesson on output parameters draws the place that C may not get", "#output-parameters", async (page) => {
  await button(page, "Run anyway").click();
  await runTimeSays(page, "Threw");
  assert.equal(await bytes(page), "?? ?? ?? ?? ?? ?? ?? ??");
  assert.equal(await bytes(page, ".faulty"), "?? ?? ?? ??");
  await assertAccessible(page);
});

visit("WebAssembly calls back, and what it writes is drawn", "#sandbox", async (page) => {
  const program = `${LIBRARY}const items = heap.init(array(i32, 2), [1, 2]), lent = Int32Array.of(5);
map(items, 2, (n) => n * 16);
using next = lib.callback(Step, (n) => n + 1);
map(items, 1, next);
map(lent, 1, next);
console.log(items.read().join(), lent.join());`;
  await runProgram(page, program, "Finished");
  await compilerSays(page, "No errors");
  assert.equal(await textOf(page, ".log"), "17,32 6");
  assert.equal(await bytes(page), "11 00 00 00 20 00 00 00");

  await runProgram(
    page,
    `${LIBRARY}map(Int32Array.of(1), 1, () => { throw new RangeError("from inside"); });`,
    "Threw",
  );
  assert.match(await region(page, "Run time").innerText(), /RangeError: from inside/);
});

visit("an error marks the argument that it is about, also after an output", "#sandbox", async (page) => {
  const program = `${LIBRARY}const Items = wasm32.pointer(i32);
const c = lib.bind({ map: func([out(i32), Items, Items], unit) });
c.map(heap.uninit(i32) as never, heap.init(i32, 7));`;
  await runProgram(page, program, "Threw");
  assert.equal(await bytes(page, ".faulty"), "?? ?? ?? ??");
});

visit("completion imports a call from maybe-uninit/ffi", "#sandbox", async (page) => {
  await enter(page, IMPORTS);
  await page.keyboard.type("wasmLibr");
  await page.getByRole("option", { name: /^wasmLibrary/ }).click();
  await page.locator(".cm-line", { hasText: 'import { wasmLibrary } from "maybe-uninit/ffi"' }).waitFor();
});
