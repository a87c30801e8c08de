// What the browser tests share. Each file of tests has a browser of its own.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import axe from "axe-core";
import type { BrowserContextOptions, Page } from "playwright-core";
import { button, compilerSays, enter, openSite, runTimeSays } from "./site.js";

export const site = await openSite();
after(site.close);

export const IMPORTS = `import { allocate, array, arrayVec, boxed, init, struct, u8, u16, u32, uninit } from "maybe-uninit";\n`;

/** A test in a fresh profile. It fails on any error in the page, and on any request beyond the site. */
export function visit(
  name: string,
  hash: string,
  check: (page: Page) => Promise<void>,
  options?: BrowserContextOptions,
) {
  test(name, async () => {
    const context = await site.browser.newContext({ viewport: { width: 1440, height: 900 }, ...options });
    const faults: string[] = [];
    context.setDefaultTimeout(60_000);
    context.on("weberror", (error) => faults.push(error.error().message));
    context.on("request", (request) => request.url().startsWith(site.url) || faults.push(request.url()));
    try {
      const page = await context.newPage();
      await page.goto(site.url + hash);
      await compilerSays(page, /error/);
      await check(page);
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}

export const bytes = async (page: Page, which = "") =>
  (await page.locator(`.map .byte${which}`).allTextContents()).join(" ");
export const textOf = async (page: Page, selector: string) =>
  (await page.locator(selector).allTextContents()).join("\n");
export const programIn = (page: Page) => textOf(page, ".cm-line");
export const goToStep = (page: Page, step: number) => page.getByRole("slider", { name: "Step" }).fill(`${step - 1}`);

export async function runProgram(page: Page, body: string, outcome: string) {
  await enter(page, IMPORTS + body);
  await page.keyboard.press("ControlOrMeta+Enter");
  // On a busy machine, the usual time limit may be too short for a large program.
  await runTimeSays(page, new RegExp(`${outcome}|Stopped`));
  const waitLonger = button(page, "Give it 30 seconds");
  if (!outcome.startsWith("Stopped") && (await waitLonger.count())) await waitLonger.click();
  await runTimeSays(page, outcome);
}

export async function tabTo(page: Page, name: string) {
  const focused = () => page.evaluate("document.activeElement.ariaLabel ?? document.activeElement.textContent");
  for (let presses = 0; (await focused()) !== name; presses++) {
    assert.ok(presses < 40, `Tab never reaches ${name}`);
    await page.keyboard.press("Tab");
  }
}

export async function assertAccessible(page: Page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate<axe.AxeResults>("axe.run()");
  assert.deepEqual(
    violations.flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`)),
    [],
  );
}

export const PHONE: BrowserContextOptions = { viewport: { width: 375, height: 667 }, hasTouch: true, isMobile: true };

export async function applyFix(page: Page) {
  await button(page, "Show the fix").click();
  await button(page, "Apply the fix").click();
}

/** Goes to the first step from the current one on, or from the start, whose card has this text. */
export async function stepTo(page: Page, text: string, from: "start" | "here" = "start") {
  if (from === "start") await goToStep(page, 1);
  else await button(page, "Next step").click();
  while (!(await textOf(page, ".step")).includes(text)) {
    assert.notEqual(await button(page, "Next step").getAttribute("aria-disabled"), "true", `no step has ${text}`);
    await button(page, "Next step").click();
  }
}

/** Waits until the first such element can be seen whole, within the window and every pane that scrolls. */
export async function assertInView(page: Page, selector: string, message = "") {
  const isInView = `(() => {
    const element = document.querySelector(${JSON.stringify(selector)});
    if (!element) return false;
    const { top, bottom } = element.getBoundingClientRect();
    const frames = [{ top: 0, bottom: innerHeight }];
    for (let pane = element.parentElement; pane; pane = pane.parentElement)
      if (getComputedStyle(pane).overflowY !== "visible") frames.push(pane.getBoundingClientRect());
    return bottom > top && frames.every((frame) => frame.top <= top + 1 && bottom <= frame.bottom + 1);
  })()`;
  await page.waitForFunction(isInView).catch(() => assert.fail(`${message}: ${selector} is out of view`));
}

/** A resize is observed in one frame, and drawn by the next. */
export const afterLayout = (page: Page) =>
  page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(done))))");

/** In both themes and at three widths, nothing overflows and axe finds no fault. */
export async function assertFitsScreens(page: Page) {
  for (const [colorScheme, width] of [
    ["light", 1440],
    ["dark", 1440],
    ["light", 800],
    ["dark", 320],
  ] as const) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 900 });
    await afterLayout(page);
    assert.equal(await page.evaluate("document.documentElement.scrollWidth"), width);
    await assertAccessible(page);
  }
}
