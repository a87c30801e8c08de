// The main paths in Firefox. Playwright drives only its own build of that, so these use Puppeteer.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import puppeteer from "puppeteer-core";
import { readLessons } from "../../lessons/read.js";
import { serveSite } from "../build/server.js";
import { shareHash } from "../src/page/link.js";
import { findBrowser } from "./site.js";

const browser = await puppeteer.launch({
  browser: "firefox",
  executablePath: findBrowser("FIREFOX", ["firefox", "firefox-esr"]),
  defaultViewport: { width: 1280, height: 800 },
});
const { server, url } = await serveSite(0);
after(async () => {
  await browser.close();
  server.close();
});

const page = await browser.newPage();
page.setDefaultTimeout(60_000);

const textsOf = (selector: string) =>
  `[...document.querySelectorAll(${JSON.stringify(selector)})].map((each) => each.textContent)`;
const textOf = async (selector: string) => ((await page.evaluate(textsOf(selector))) as string[]).join(" ");
const shows = (selector: string, text: string) =>
  page.waitForFunction(`${textsOf(selector)}.some((each) => each.includes(${JSON.stringify(text)}))`);
const click = (name: string) => page.locator(`button::-p-text(${name})`).click();

const RUN_TIME = "[aria-label='Run time']";

test("in Firefox, each lesson fails, is fixed, and is drawn", async () => {
  for (const { id, title, stages, prints } of readLessons()) {
    await page.goto(`${url}#${id}`);
    await shows("h1", title);
    for (const { mistake } of stages) {
      if (mistake.compileError) {
        await shows("[aria-label='Compiler']", mistake.compileError);
        await click("Run anyway");
      }
      await shows(RUN_TIME, mistake.throws);
      await click("Show the fix");
      await click("Apply the fix");
    }
    await shows(RUN_TIME, "Solved");
    assert.equal(await textOf(".log"), prints.trimEnd().replaceAll("\n", " "));
    assert.notEqual(await textOf(".map .byte"), "", title);
    if (id === "output-parameters") assert.equal(await textOf(".map .ended"), "03 00 00 00 01 00 00 00");
  }
});

test("in Firefox, an error has its line, and Reset keeps an edit", async () => {
  await page.goto(url + shareHash("sandbox", "const none: any = null;\n\nnone.x;\n"));
  await shows(".banner", "came from a link");
  await click("Run");
  await shows(RUN_TIME, "Line 3 TypeError");

  await page.click(".cm-line:last-child");
  await page.keyboard.type("// mine");
  await click("Reset");
  await page.reload();
  await click("Bring it back");
  await shows(".cm-line", "// mine");
});
