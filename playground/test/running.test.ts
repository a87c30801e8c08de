// What the page says of a program that goes wrong outside the library.
import assert from "node:assert/strict";
import { button, region, runTimeSays } from "./site.js";
import { bytes, runProgram, textOf, visit } from "./visit.js";

const PROBLEM = "[aria-label='Run time'] .problem";

visit("every error has its line", "#sandbox", async (page) => {
  for (const [body, line, message] of [
    ["const none: any = null;\n\nnone.x;", "none.x;", "Line 4 TypeError"],
    ["function f(o: any) {\n  return o.x.y;\n}\n[{}].map(f);", "  return o.x.y;", "Line 3 TypeError"],
    ["const none: any = null;\nsetTimeout(() => {\n  none.x;\n});", "  none.x;", "Line 4 TypeError"],
    ['function f() {\n  throw "text";\n}\nf();', '  throw "text";', "Line 3 'text'"],
    ['await 0;\nawait ["{"]\n  .join()\n  .repeat(-1);', "  .repeat(-1);", "Line 5 RangeError"],
    ["\nnew Array(-1);", "new Array(-1);", "Line 3 RangeError"],
    ['import "fs";', 'import "fs";', 'Line 2 Error: the playground cannot import "fs"'],
  ] as const) {
    await runProgram(page, body, "Threw");
    assert.equal((await textOf(page, PROBLEM)).slice(0, message.length), message);
    assert.equal(await textOf(page, ".step-line"), line);
  }
});

visit("a program is a module, and may declare any name", "#sandbox", async (page) => {
  await runProgram(
    page,
    `const { exports, require } = { exports: 1, require: 2 }, WebAssembly = 3;
export const four = late(m.u32);
export default function () {}
export enum E { A = 5 }
export { exports as other };
import * as m from "maybe-uninit";
import { sizeOf as late } from "maybe-uninit";
console.log(exports, require, WebAssembly, four, E.A, (await import("maybe-uninit")).u8 === u8, this);`,
    "Finished",
  );
  assert.equal(await textOf(page, ".log"), "1 2 3 4 5 true undefined");
});

visit("the console prints as Node's does", "#sandbox", async (page) => {
  await runProgram(
    page,
    `console.assert(true, "no"); console.assert(false, "%d apples", 2);
console.group("a"); console.count(); console.count(); console.log("b\\nc"); console.groupEnd(); console.count("d");`,
    "Finished",
  );
  assert.equal(await textOf(page, ".log"), "Assertion failed: 2 apples\na\n  default: 1\n  default: 2\n  b\n  c\nd: 1");
});

visit("a slow program can be waited for", "#sandbox", async (page) => {
  await runProgram(page, "init(u8, 1);\nawait new Promise(() => {});", "Stopped after 3");
  assert.doesNotMatch(await textOf(page, PROBLEM), /loop/);
  assert.equal(await bytes(page), "01");
  // The page's clock is held, so that the test does not wait.
  await page.clock.install();
  await button(page, "Give it 30 seconds").click();
  while (!(await region(page, "Run time").innerText()).includes("Stopped")) await page.clock.runFor(10_000);
  await runTimeSays(page, "Stopped after 30");
});

visit("a program that cannot be run is not said to have run", "#sandbox", async (page) => {
  await runProgram(page, 'console.log("unclosed";', "Could not run");
  assert.match(await textOf(page, PROBLEM), /syntax error/);
  assert.equal(await textOf(page, ".log"), "");

  for (const script of ["toolkit.js", "runner.js"]) {
    await page.context().route(`**/${script}`, (route) => route.abort());
    await runProgram(page, `init(u8, 1); WebAssembly; // ${script}`, "Could not run");
    for (const selector of [PROBLEM, ".empty p"]) assert.match(await textOf(page, selector), /could not be loaded/);
  }
  await page.context().unrouteAll();
  await button(page, "Run").click();
  await runTimeSays(page, "Finished");
});
