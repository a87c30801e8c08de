// Retakes docs/playground.png from the built site.
import { fileURLToPath } from "node:url";
import { button, compilerSays, openSite, runTimeSays } from "./site.js";

const { browser, url, close } = await openSite();
try {
  const page = await browser.newPage({ viewport: { width: 1400, height: 750 }, deviceScaleFactor: 1.5 });
  await page.goto(`${url}#arrays-and-ranges`);
  await compilerSays(page, "1 error");
  await button(page, "Run anyway").click();
  await runTimeSays(page, "Threw");
  await page.mouse.move(0, 0);
  await page.screenshot({ path: fileURLToPath(new URL("../../docs/playground.png", import.meta.url)) });
} finally {
  await close();
}
