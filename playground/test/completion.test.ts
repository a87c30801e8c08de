import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { enter } from "./site.js";
import { IMPORTS, PHONE, programIn, visit } from "./visit.js";

const PLACE = `${IMPORTS}const p = uninit(struct({ position: struct({ x: u8, y: u8 }) }));\n`;

/** Completes where the text has a `|`. */
async function completeIn(page: Page, text: string, name: string) {
  await enter(page, text.replace("|", ""));
  for (let left = text.length - text.indexOf("|") - 1; left > 0; left--) await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("Control+Space");
  await page.getByRole("option", { name }).first().click();
}

visit("a completion replaces the rest of its path or name", "#sandbox", async (page) => {
  for (const [before, name, after] of [
    ['p.write("positio|n.x", 1)', "position.x", 'p.write("position.x", 1)'],
    ['p.write("positio|n.z", 1)', "position.y", 'p.write("position.y", 1)'],
    ["p.assume|Init()", "assumeInit", "p.assumeInit()"],
    ["unin|u8", "uninit", "uninitu8"],
  ] as const) {
    await completeIn(page, PLACE + before, name);
    assert.equal(await programIn(page), PLACE + after);
  }
});

visit("a name and its import arrive in one change", "#sandbox", async (page) => {
  for (const [before, after] of [
    ['import { u8 } from "maybe-uninit";\n', 'import { u8, nonZero } from "maybe-uninit";\n'],
    ['import {\n  u8,\n} from "maybe-uninit";\n', 'import {\n  u8, nonZero,\n} from "maybe-uninit";\n'],
    ["", 'import { nonZero } from "maybe-uninit";\n'],
  ]) {
    await completeIn(page, `${before}nonZer|`, "nonZero");
    await page.keyboard.type(";");
    assert.equal(await programIn(page), `${after}nonZero;`);
  }
});

visit(
  "on a phone, a completion's description leaves the list free",
  "#sandbox",
  async (page) => {
    await enter(page, `${PLACE}p`);
    await page.keyboard.type(".a");
    await page.locator(".cm-completionInfo .explanation").waitFor();
    const list = (await page.getByRole("listbox").boundingBox())!;
    const description = (await page.locator(".cm-completionInfo").boundingBox())!;
    assert.ok(description.y >= list.y + list.height - 1);
    assert.ok(description.x >= 0 && description.x + description.width <= PHONE.viewport!.width);
  },
  PHONE,
);
