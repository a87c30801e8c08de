import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { button, runTimeSays } from "./site.js";
import { applyFix, assertAccessible, bytes, runProgram, stepTo, textOf, visit } from "./visit.js";

/** What each map at an address is called, and its state. */
const states = async (page: Page) =>
  (await textOf(page, ".block-name"))
    .replace(/ at 0x\w+/g, "")
    .split("\n")
    .map((text) => text.trim());

const toEnd = (page: Page) => page.getByRole("slider", { name: "Step" }).press("End");

visit("the lesson on objects shows both mistakes, and the object's state", "#objects-of-c", async (page) => {
  assert.match(await textOf(page, ".lesson .listing"), /void destroy/);
  await button(page, "Run anyway").click();
  await runTimeSays(page, "Threw");
  assert.deepEqual([await bytes(page, ".written"), await textOf(page, ".badge")], ["00 00 00 00 00 00 00 00", ""]);

  await applyFix(page);
  await page.getByRole("heading", { name: "The next mistake" }).waitFor();
  assert.deepEqual(await states(page), ["Object dropped", "C's block freed by C"]);
  assert.equal(await textOf(page, ".blamed .badge"), "dropped");
  await assertAccessible(page);

  await stepTo(page, "C getsinit");
  assert.deepEqual(await states(page), ["Object being made"]);
  await stepTo(page, "C raninit");
  assert.equal(await textOf(page, ".account"), "C wrote: items, size.");
  assert.equal(await bytes(page, ".unwritten"), "?? ?? ?? ?? ?? ?? ?? ??");
  await stepTo(page, "C ranpush");
  assert.deepEqual(await states(page), ["Object live", "C's block"]);
  const [items] = (await textOf(page, ".slot-value")).split("\n");
  assert.ok((await textOf(page, ".block-name")).includes(`C's block at ${items!.slice(2)}`), items);
  assert.equal(await bytes(page, ".changed"), "01 00 00 00 07 00 00 00");
  assert.equal(await textOf(page, ".account"), "C wrote: size.\nC left alone: items.\nC wrote: bytes 0..4.");
  await stepTo(page, "C randestroy");
  assert.equal(await textOf(page, ".step-code"), "stack.drop();");
  assert.deepEqual(await states(page), ["Object ending", "C's block freed by C"]);
  assert.equal(await textOf(page, ".account"), "C left alone: all of these bytes.\nC freed these bytes.");

  await applyFix(page);
  await page.getByText("Solved: it compiles").waitFor();
  await stepTo(page, "C randestroy");
  assert.equal(await textOf(page, ".step-code"), "// the end of the program");
  await toEnd(page);
  assert.deepEqual(await states(page), ["Object dropped", "C's block freed by C"]);

  await button(page, "Reset").click();
  await page.getByRole("heading", { name: "The mistake", exact: true }).waitFor();
});

visit(
  "an object that C allocates, one that it takes over, and one whose constructor fails",
  "#sandbox",
  async (page) => {
    const imports = (module: string) => `import { cstring, i32, unit, wasm32 } from "maybe-uninit";
import { func, out, owned, ref, resource, wasmLibrary } from "maybe-uninit/ffi";
import * as wasm from "./${module}.wasm";\n`;
    const words = `${imports("words")}const Loud = resource(wasm32.handle("loud"), { drop: "discard" });
const c = wasmLibrary(wasm).bind({ shout: func([ref(cstring())], owned(Loud)), discard: func([Loud], unit) });\n`;

    await runProgram(
      page,
      `${words}c.shout("a");\nc.discard(c.shout("b"));\n{\nusing loud = c.shout("c");\n}`,
      "Finished",
    );
    await stepTo(page, "}C randiscard");
    await toEnd(page);
    assert.deepEqual(
      (await states(page)).filter((state) => state !== "Temporary freed"),
      ["Object live", "Object given to C", "Object dropped"],
    );

    await runProgram(
      page,
      `${imports("divide")}const Answer = resource(struct({ quotient: i32, remainder: i32 }));
const { divide } = wasmLibrary(wasm).bind({ divide: func([i32, i32, out(owned(Answer))], i32, { ok: (code) => !code }) });
divide(7, 0);
divide(7, 2)[1]!.place.write("quotient", 9);`,
      "Finished",
    );
    assert.deepEqual(await states(page), ["Temporary freed", "Object live"]);
    assert.equal(await textOf(page, ".block:not(.ended) .slot-value"), "= 9\n= 1");
  },
);
