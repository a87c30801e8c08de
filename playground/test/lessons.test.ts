import assert from "node:assert/strict";
import { readLessons } from "../../lessons/read.js";
import { button, compilerSays, enter, region, runTimeSays } from "./site.js";
import { applyFix, assertInView, bytes, PHONE, programIn, textOf, visit } from "./visit.js";

const lessons = readLessons();

visit(
  "each lesson fails and is fixed as its source says, with no scrolling on a laptop",
  "",
  async (page) => {
    for (const { title, stages, prints } of lessons) {
      await page.getByRole("heading", { name: title }).waitFor();
      for (const { mistake } of stages) {
        await compilerSays(page, mistake.compileError ? "1 error" : "No errors");
        if (mistake.compileError) {
          assert.ok((await region(page, "Compiler").innerText()).includes(mistake.compileError), title);
          for (const selector of [".cm-lintRange-error", ".problem"]) await assertInView(page, selector, title);
          await button(page, "Run anyway").click();
        }
        await runTimeSays(page, "Threw");
        const said = await region(page, "Run time").innerText();
        assert.ok(said.includes(mistake.throws), title);
        const [, start = 0, end = 0] = /\(bytes (\d+)\.\.(\d+)\)/.exec(said) ?? [];
        assert.equal(await page.locator(".map .faulty").count(), +end - +start, title);
        for (const selector of [".task", ".step-line", "[aria-label='Run time'] .problem"])
          await assertInView(page, selector, title);
        await applyFix(page);
      }
      await page.getByText("Solved: it compiles").waitFor();
      assert.equal(`${await textOf(page, ".log")}\n`, prints);
      assert.notEqual(
        await bytes(page, ":not(.unwritten, .ended, .padding)"),
        "",
        `${title} opens on something to see`,
      );
      for (const selector of [".step-line", ".logs", ".grade"]) await assertInView(page, selector, title);
      await page.getByRole("link", { name: /^Next: / }).click();
    }
    await page.getByRole("heading", { name: "Sandbox" }).waitFor();
    await runTimeSays(page, "Finished");
  },
  { viewport: { width: 1280, height: 800 } },
);

visit(
  "each mistake is in view on a low screen",
  "",
  async (page) => {
    for (const { title } of lessons) {
      await page.getByRole("heading", { name: title }).waitFor();
      for (const selector of ["h1", ".task"]) await assertInView(page, selector, title);
      await button(page, "Next lesson").click();
    }
  },
  { viewport: { width: 1366, height: 650 } },
);

visit("a repair by hand is graded, and remembered", "#the-257th-value", async (page) => {
  const original = await programIn(page);
  const writing = (value: number) => original.replace("uninit(u8);", `uninit(u8).write(${value});`);
  assert.equal(await textOf(page, ".goal pre"), "42");
  await button(page, "Reset").click();
  assert.equal(await page.locator(".cm-lintRange-error").count(), 1, "Reset leaves an unedited program alone");

  await enter(page, writing(41));
  await page.getByText("Not solved yet").waitFor();
  assert.equal(await textOf(page, ".grade pre"), "42\n");
  await enter(page, `${writing(42)}const wrong: string = 1;`);
  await compilerSays(page, "1 error");
  await button(page, "Run anyway").click();
  await page.getByText("The output is right, but").waitFor();
  assert.equal(await page.locator(".solved").count(), 0);

  await enter(page, writing(42));
  await page.getByText("Solved: it compiles").waitFor();
  await page.reload();
  await page.getByText("Solved: it compiles").waitFor();
  await page.getByTitle("All lessons").click();
  assert.equal(await textOf(page, "#lesson-list a:has(.solved)"), "1The 257th value");
});

visit(
  "on a phone, an example and a link open at their program",
  "#sandbox",
  async (page) => {
    for (const name of ["A WAV header", "A sprite"]) {
      await page.getByRole("link", { name }).tap();
      await page.locator(".starters [aria-current]", { hasText: name }).waitFor();
      await assertInView(page, ".cm-line", name);
    }
    await button(page, "Share").tap();
    const link = await page.getByRole("textbox", { name: "Share link" }).inputValue();
    await page.goto("about:blank");
    await page.goto(link);
    for (const selector of [".banner.warning", ".cm-line"]) await assertInView(page, selector);
  },
  PHONE,
);
