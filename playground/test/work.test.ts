// Nothing but typing takes away what someone has typed.
import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { button, compilerSays, editor, enter, runTimeSays } from "./site.js";
import { applyFix, assertAccessible, bytes, IMPORTS, PHONE, programIn, site, textOf, visit } from "./visit.js";

async function versionsIn(page: Page) {
  await button(page, "Show").click();
  const texts = await page.locator(".versions pre").allTextContents();
  await button(page, "Hide").click();
  return texts.sort();
}

visit("edits survive a reload, and Reset can be undone while its button has the focus", "#fields", async (page) => {
  const original = await programIn(page);
  await enter(page, "// mine");
  await page.reload();
  await compilerSays(page, "No errors");
  assert.equal(await programIn(page), "// mine");
  await button(page, "Reset").click();
  assert.equal(await programIn(page), original);
  await page.keyboard.press("ControlOrMeta+z");
  assert.equal(await programIn(page), "// mine");
});

visit("a link's program runs only on request, and leaves the reader's own alone", "#fields", async (page) => {
  const program = `${IMPORTS}init(u8, 42);\nconsole.log("héllo 🙂");`;
  await enter(page, program);
  await button(page, "Share").click();
  const link = await page.getByRole("textbox", { name: "Share link" }).inputValue();
  await enter(page, "// mine");
  await runTimeSays(page, "Finished");

  const workers: string[] = [];
  page.on("worker", (worker) => workers.push(worker.url().slice(site.url.length)));
  await page.goto(link);
  await page.getByText("Read it first").waitFor();
  await compilerSays(page, "No errors");
  assert.equal(await programIn(page), program);
  await editor(page).press("ControlOrMeta+End");
  await page.keyboard.insertText(" // edited");
  await page.getByText("This is your edit of a link's program").waitFor();
  await page.reload();
  await compilerSays(page, "No errors");
  assert.equal(await programIn(page), program);
  await button(page, "Bring it back").click();
  assert.equal(await programIn(page), `${program} // edited`);
  await compilerSays(page, "No errors");
  await runTimeSays(page, "Not run");
  assert.deepEqual(workers, ["compiler.js"]);

  await button(page, "Run").click();
  await runTimeSays(page, "Finished");
  assert.deepEqual([await bytes(page), await textOf(page, ".log")], ["2a", "héllo 🙂"]);

  for (const damaged of [link.slice(0, -20), `${site.url}#fields/`]) {
    await page.goto(damaged);
    await page.getByText("The link is damaged").waitFor();
    assert.equal(await editor(page).count(), 0);
  }
  await page.getByRole("link", { name: "go to this lesson" }).click();
  await editor(page).waitFor();
  assert.equal(await programIn(page), "// mine");
});

visit(
  "on a phone, the fix and Reset keep each version, also over a reload",
  "#fields",
  async (page) => {
    await button(page, "Reset").tap();
    await applyFix(page);
    await button(page, "Reset").tap();
    assert.equal(await page.locator(".versions").count(), 0, "the lesson's own programs are not kept");

    await enter(page, "// first");
    await applyFix(page);
    await button(page, "Undo").tap();
    assert.equal(await programIn(page), "// first");
    await enter(page, "// second");
    await button(page, "Reset").tap();
    await page.reload();
    assert.deepEqual(await versionsIn(page), ["// first", "// second"]);

    await enter(page, "// third");
    await button(page, "Show").tap();
    await assertAccessible(page);
    const entry = (text: string) => page.locator(".versions li", { hasText: text });
    await entry("// first").getByRole("button", { name: "Restore" }).tap();
    assert.equal(await programIn(page), "// first");
    page.once("dialog", (dialog) => dialog.dismiss());
    await entry("// third").getByRole("button", { name: "Delete" }).tap();
    page.once("dialog", (dialog) => dialog.accept());
    await entry("// second").getByRole("button", { name: "Delete" }).tap();
    await entry("// second").waitFor({ state: "detached" });
    assert.equal(await textOf(page, ".versions pre"), "// third");
  },
  PHONE,
);

visit("two tabs keep each other's work", "#fields", async (page) => {
  const early = await page.context().newPage();
  await early.goto(page.url());
  await editor(early).waitFor();
  await enter(page, "// one");
  await early.waitForFunction(`Object.values(localStorage).includes("// one")`);
  await enter(early, "// two");
  await button(early, "Bring it back").waitFor();
  assert.deepEqual([await programIn(early), await versionsIn(early)], ["// two", ["// one"]]);

  // This tab starts from the draft, and so cannot know that another still shows it.
  const late = await page.context().newPage();
  await late.goto(page.url());
  await enter(late, "// three");
  await late.getByText("Your 2 other versions").waitFor();
  await page.reload();
  assert.deepEqual([await programIn(page), await versionsIn(page)], ["// three", ["// one", "// two"]]);
});

/** The real dialog is left out, since Chromium may crash when a page is closed with one open. */
const asksBeforeClosing = (page: Page) =>
  page.evaluate(`!dispatchEvent(new Event("beforeunload", { cancelable: true }))`);

visit("where storage is refused, the page says so and keeps the work while it is open", "#fields", async (page) => {
  await enter(page, "// saved");
  assert.equal(await asksBeforeClosing(page), false);
  await page.evaluate(`void (Storage.prototype.setItem = () => { throw new DOMException("full"); })`);
  await enter(page, "// mine");
  await page.getByRole("alert").filter({ hasText: "refuses to save" }).waitFor();
  await button(page, "Reset").click();
  await button(page, "Next lesson").click();
  await page.getByRole("heading", { name: "Arrays and ranges" }).waitFor();
  await button(page, "Previous lesson").click();
  await button(page, "Bring it back").click();
  assert.equal(await programIn(page), "// mine");

  assert.equal(await asksBeforeClosing(page), true);
});
