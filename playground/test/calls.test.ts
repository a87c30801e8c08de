import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { button, compilerSays, enter, region, runTimeSays } from "./site.js";
import { applyFix, assertAccessible, bytes, IMPORTS, programIn, runProgram, stepTo, textOf, visit } from "./visit.js";

/**
 * A module of the user's own, with lessons/allocator.c and -Wl,--export-table,--growable-table:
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

const ZEROS = "00 00 00 00 00 00 00 00";

const account = (page: Page) => textOf(page, ".account");

visit("the lesson on output parameters shows its C, and what C does", "#output-parameters", async (page) => {
  assert.match(await textOf(page, ".lesson .listing"), /divide\.c.*answer->quotient = a \/ b;/s);
  assert.doesNotMatch(await programIn(page), /AGFzbQ/);
  await button(page, "Run anyway").click();
  await runTimeSays(page, "Threw");
  assert.equal(await bytes(page), "?? ?? ?? ?? ?? ?? ?? ??");
  assert.equal(await bytes(page, ".faulty"), "?? ?? ?? ??");

  await applyFix(page);
  await runTimeSays(page, "Finished");
  assert.match(await textOf(page, ".step-call-text"), /^divide\(7, 0, 0x\w+\) → -1$/);
  assert.deepEqual([await bytes(page, ".preset"), await account(page)], [ZEROS, "C left alone: all of these bytes."]);
  assert.equal(await bytes(page, ".ended"), "03 00 00 00 01 00 00 00");
  await assertAccessible(page);

  await stepTo(page, "C gets");
  assert.deepEqual([await bytes(page, ".preset"), await account(page)], [ZEROS, "C is given these bytes, to fill."]);
  await stepTo(page, "→ 0");
  assert.equal(await bytes(page, ".written.changed"), "03 00 00 00 01 00 00 00");
  assert.equal(await textOf(page, ".slot-name, .slot-value"), "quotient\n= 3\nremainder\n= 1");
  assert.equal(await account(page), "C wrote: quotient, remainder.");

  await enter(page, (await programIn(page)).replace("divide(7, divisor)", "divide(0, 1)"));
  await page.getByText("Not solved yet").waitFor();
  await stepTo(page, "→ 0");
  assert.equal(await bytes(page, ".written.changed"), ZEROS, "zeros that C writes over zeros are written too");
});

visit("the lesson on foreign writers draws the half that was written", "#foreign-writers", async (page) => {
  await runTimeSays(page, "Threw");
  assert.deepEqual([await bytes(page, ".unchecked"), await bytes(page, ".faulty")], ["3c 00 00 00", "5a 5a 5a 5a"]);
  await assertAccessible(page);
  await stepTo(page, "It gets");
  assert.equal(await bytes(page, ".preset"), "a5 a5 a5 a5 a5 a5 a5 a5");
  await stepTo(page, "out.set");
  assert.deepEqual([await bytes(page), await bytes(page, ".changed")], ["3c 00 00 00 a5 a5 a5 a5", "3c 00 00 00"]);
  await stepTo(page, "It gave");
  assert.equal(await account(page), "The function changed: seconds.\nIt left unchanged: nanos.");
  await page.getByRole("slider", { name: "Step" }).press("End");
  assert.equal(await bytes(page), "?? ?? ?? ?? ?? ?? ?? ??");

  await applyFix(page);
  await runTimeSays(page, "Finished");
  assert.equal(await bytes(page, ".written"), "3c 00 00 00 fa 00 00 00");
});

visit("C allocates, frees, and writes part of a block", "#calls-into-c", async (page) => {
  await runTimeSays(page, "Finished");
  assert.match(await textOf(page, ".lesson .listing"), /char \*shout/);
  await stepTo(page, "C ran");
  assert.equal(await bytes(page), "68 65 6c 6c 6f 00 48 45 4c 4c 4f 00");
  assert.equal(await account(page), "C left alone: all of these bytes.\nC wrote: bytes 0..6.");
  await stepTo(page, "C randiscard");
  assert.equal(await textOf(page, ".badge"), "freed\nfreed by C");
  assert.equal(await bytes(page, ".written"), "", "the place that was loaded from the block has ended with it");
  await stepTo(page, "C ranmap");
  assert.equal(await bytes(page, ".changed"), "10 00 00 00 20 00 00 00");
  assert.equal(await account(page), "C wrote: [0], [1].\nC left alone: [2].");
});

visit(
  "what C writes is drawn before the library accepts it, and a wrong signature is still refused",
  "#sandbox",
  async (page) => {
    const divide = (parameters: string) => `import { i32, maybeUninit, wasm32 } from "maybe-uninit";
import { func, out, wasmLibrary } from "maybe-uninit/ffi";
import * as wasm from "./divide.wasm";
const lib = wasmLibrary(wasm), Room = maybeUninit(array(i32, 3));
const { divide } = lib.bind({ divide: func([${parameters}], i32) });\n`;
    await runProgram(
      page,
      `${divide("i32, i32, wasm32.pointer(Room)")}divide(7, 2, lib.arena().uninit(Room));`,
      "Finished",
    );
    assert.equal(await bytes(page), "03 00 00 00 01 00 00 00 ?? ?? ?? ??");
    assert.equal(await bytes(page, ".unchecked"), "03 00 00 00 01 00 00 00");

    await runProgram(
      page,
      `${divide("i32, i32, out(array(i32, 2))")}for (let i = 0; i < 999; i++) divide(i, 2);`,
      "Finished",
    );
    assert.equal(await page.locator(".map").count(), 24);

    await runProgram(page, `${divide("")}const heap = lib.arena();\nheap.free(heap.init(u8, 1));`, "Finished");
    await page.getByRole("slider", { name: "Step" }).press("End");
    assert.deepEqual([await textOf(page, ".badge"), await textOf(page, ".step-position")], ["freed", "Step 2 of 2"]);

    await runProgram(page, `${divide("i32, i32")}divide(7, 2);`, "Threw");
    assert.match(await region(page, "Run time").innerText(), /the module's function has another/);
  },
);

visit("WebAssembly calls back, and what it writes is drawn", "#sandbox", async (page) => {
  const program = `${LIBRARY}const items = heap.init(array(i32, 2), [1, 2]), lent = Int32Array.of(5, 9);
map(items, 2, (n) => n * 16);
using next = lib.callback(Step, (n) => n + 1);
map(items, 1, next);
map(lent, 1, next);
console.log(items.read().join(), lent.join());`;
  await runProgram(page, program, "Finished");
  await compilerSays(page, "No errors");
  assert.equal(await textOf(page, ".log"), "17,32 6,9");
  assert.deepEqual(
    [await bytes(page, ".written"), await bytes(page, ".ended")],
    ["11 00 00 00 20 00 00 00", "06 00 00 00"],
  );

  await runProgram(
    page,
    `${LIBRARY}map(Int32Array.of(1), 1, () => { throw new RangeError("from inside"); });`,
    "Threw",
  );
  assert.match(await region(page, "Run time").innerText(), /RangeError: from inside/);
});

visit("each kind of copy is drawn with its own layout, as far as its count goes", "#sandbox", async (page) => {
  const imports = `import { cstring } from "maybe-uninit";\nimport { inOut, ref } from "maybe-uninit/ffi";\n`;
  for (const [parameter, args, drawn, labels] of [
    ['ref(u16, { count: "1" })', "[1, 2, 3], 2", "01 00 02 00", "[0] [1]"],
    ["ref(array(u16, 2))", "[1, 2], 0", "01 00 02 00", "[0] [1]"],
    ['wasm32.voidPointer({ count: "1" })', "Uint16Array.of(1, 2, 3), 4", "01 00 02 00", "[0] [1]"],
    ['ref(cstring({ encoding: "utf-16" }))', '"hi", 0', "68 00 69 00 00 00", "value"],
    ["inOut(struct({ a: u8, b: u8 }))", "{ a: 1, b: 2 }, 0", "01 02", "a b"],
    ["struct({ a: u8, b: u8 })", "{ a: 1, b: 2 }, 0", "01 02", "a b"],
    ["out(ref(cstring(), { nullable: true }))", "0", "00 00 00 00", "value"],
  ] as const) {
    const call = `lib.bind({ map: func([${parameter}, i32, Step], unit) }).map(${args}, (n) => n);`;
    await runProgram(page, imports + LIBRARY + call, "Finished");
    await stepTo(page, "C gets");
    assert.deepEqual([await bytes(page), await textOf(page, ".slot-name")], [drawn, labels.replaceAll(" ", "\n")]);
  }

  const half = 'uninit(struct({ a: u8, b: u8 })).write("a", 1)';
  const bound = "lib.bind({ map: func([ref(struct({ a: u8, b: u8 })), i32, Step], unit) })";
  await runProgram(page, `${imports}${LIBRARY}${bound}.map(${half}, 0, null);`, "Threw");
  assert.equal(await textOf(page, ".slot:has(.faulty) .slot-name"), "b");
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
