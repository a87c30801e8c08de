import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { runTimeSays } from "./site.js";
import { afterLayout, assertFitsScreens, bytes, goToStep, runProgram, tabTo, textOf, visit } from "./visit.js";

const ARENA = `import { arena, cstring, option, outParam, wasm32, write } from "maybe-uninit";
const heap = arena();
const { pointer } = wasm32;
`;

const faultyBlocks = (page: Page) => textOf(page, ".block:has(.faulty) .block-name b");

/** For each arrow, the block beside its start and the one that its head touches. */
const arrows = (page: Page) =>
  page.evaluate(`[...document.querySelectorAll(".arrow path:first-child")].map((path) =>
    [0, path.getTotalLength()].map((length) => {
      const y = path.getPointAtLength(length).y + path.ownerSVGElement.getBoundingClientRect().top;
      const isBeside = (block) => block.getBoundingClientRect().top < y && y < block.getBoundingClientRect().bottom;
      return [...document.querySelectorAll(".block")].find(isBeside)?.dataset.block;
    }).join(" to ")).sort()`);

visit(
  "a pointer dangles once its block is freed, also when the address is reused",
  "#dangling-pointers",
  async (page) => {
    await runTimeSays(page, "Threw");
    assert.equal(await textOf(page, ".block-name"), "Block 1 at 0x10 freed\nBlock 2 at 0x18 \nBlock 3 at 0x10 ");
    assert.equal(await textOf(page, ".pointer.dangling"), "name dangles to block 1, freed");
    assert.deepEqual([await faultyBlocks(page), await bytes(page, ".faulty")], ["Block 2", "10 00 00 00"]);
    assert.equal(await bytes(page, ".ended"), "41 64 61 00");
    assert.equal(await textOf(page, ".step-type"), "user: Init<typeof User>");
    assert.deepEqual(await arrows(page), ["2 to 1"]);
    await assertFitsScreens(page);

    await goToStep(page, 2);
    assert.equal(await textOf(page, ".pointer.live"), "name points to block 1");
    assert.equal(await page.locator(".badge").count(), 0);
    await goToStep(page, 3);
    assert.deepEqual([await textOf(page, ".step-code"), await bytes(page, ".changed")], ["heap.free(name);", ""]);
  },
);

visit("a list can be walked with the keyboard, and its arrows follow the steps", "#linked-list", async (page) => {
  await runTimeSays(page, "Finished");
  assert.deepEqual(await arrows(page), ["2 to 1", "3 to 1"]);
  await tabTo(page, "Step");
  await page.keyboard.press("Home");
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("ArrowRight");
  assert.deepEqual(await arrows(page), ["2 to 1", "3 to 2"]);

  const focusedBlock = () => page.evaluate("document.activeElement.dataset.block");
  await tabTo(page, "next points to block 2");
  await page.keyboard.press("Enter");
  assert.equal(await focusedBlock(), "2");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Space");
  assert.equal(await focusedBlock(), "1");

  await page.setViewportSize({ width: 400, height: 900 });
  await afterLayout(page);
  assert.deepEqual(await arrows(page), ["2 to 1", "3 to 2"]);
});

visit("blocks are released, blamed and linked as the run time says", "#sandbox", async (page) => {
  await runProgram(
    page,
    `${ARENA}const text = heap.string("a");
const both = heap.uninit(struct({ ours: pointer(cstring()), wild: pointer(u8), none: option(pointer(u8)) }));
write(both, { ours: text, wild: heap.ptr(u8, 4096)!, none: null });
heap.release(text);
arena().init(u8, 1);`,
    "Finished",
  );
  assert.equal(await textOf(page, ".badge"), "released");
  assert.equal(await textOf(page, "p.pointer"), "ours points to 0x10, in no block\nwild points to 0x1000, in no block");
  assert.equal(await page.locator(".arena").count(), 2);

  const chain = `${ARENA}const Inner = struct({ a: u8, b: pointer(u16) });
const leaf = heap.init(u16, 1), inner = heap.init(Inner, { a: 1, b: leaf });
const outer = heap.init(struct({ n: u32, inner: pointer(Inner) }), { n: 1, inner });\n`;
  for (const [mistake, block, faulty] of [
    ["leaf.drop()", "Block 1", "?? ??"],
    ['inner.take("a")', "Block 2", "??"],
    ["heap.free(leaf)", "Block 2", "10 00 00 00"],
  ]) {
    await runProgram(page, `${chain}${mistake};\nheap.address(outer);`, "Threw");
    assert.deepEqual([await faultyBlocks(page), await bytes(page, ".faulty")], [block, faulty]);
  }

  await runProgram(
    page,
    `${ARENA}outParam([heap.uninit(u8), heap.uninit(u8)], ([a, b]) => (a.bytes[0] = 1) < (b.bytes[0] = 2));`,
    "Finished",
  );
  assert.equal(await bytes(page), "01 02");

  await runProgram(page, `${ARENA}for (let i = 0; i < 2000; i++) heap.init(u32, i);\nheap.drop();`, "Finished");
  assert.equal(await page.locator(".block.ended").count(), 0, "it opens before all is freed");
  await page.getByRole("slider", { name: "Step" }).press("End");
  assert.equal(await page.locator(".block.ended").count(), 24);
  assert.match(await textOf(page, ".maps > p"), /Only the first 24.*over 1000 blocks/s);
});
