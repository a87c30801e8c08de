import assert from "node:assert/strict";
import { readExamples } from "../build/examples.js";
import { button, compilerSays, enter, region, runTimeSays } from "./site.js";
import { assertFitsScreens, bytes, goToStep, IMPORTS, programIn, runProgram, tabTo, textOf, visit } from "./visit.js";

visit("open a lesson, see the error, type the fix, see the bytes change", "", async (page) => {
  await page.getByTitle("All lessons").click();
  await page.getByRole("link", { name: "2 Fields" }).click();
  await page.locator(".problem mark", { hasText: "unwritten: y" }).waitFor();
  assert.match(await textOf(page, ".cm-lintRange-error"), /point|assumeInit/);
  assert.equal(await bytes(page), "");

  await button(page, "Run anyway").click();
  await runTimeSays(page, "Threw");
  assert.match(await region(page, "Run time").innerText(), /uninit-read at y \(bytes 4\.\.8\)/);
  assert.equal(await bytes(page), "00 00 20 40 ?? ?? ?? ??");
  assert.equal(await bytes(page, ".faulty"), "?? ?? ?? ??");
  assert.equal(await textOf(page, ".slot-name"), "x\ny");

  await page.locator(".cm-line", { hasText: "2.5" }).click();
  await page.keyboard.press("End");
  await page.keyboard.press("Shift+Home");
  await page.keyboard.type('write(point, "y", 2.5);');
  await runTimeSays(page, "Finished");
  await compilerSays(page, "No errors");
  assert.equal(await bytes(page), "00 00 c0 3f 00 00 20 40");
  assert.equal(await bytes(page, ".faulty"), "");

  await goToStep(page, 1);
  assert.equal(await bytes(page), "?? ?? ?? ?? ?? ?? ?? ??");
  await button(page, "Next step").click();
  assert.equal(await bytes(page, ".changed"), "00 00 c0 3f");
  assert.equal(await textOf(page, ".step-code"), 'write(point, "x", 1.5);');
  assert.equal(await textOf(page, ".step-line"), 'write(point, "x", 1.5);');
  assert.equal(await textOf(page, ".step-type"), 'point: Partial<typeof Point, "x">');
});

visit("the examples compile, run and are drawn", "#sandbox", async (page) => {
  for (const { title, program } of readExamples()) {
    await page.getByRole("link", { name: title }).click();
    await page.locator(".cm-line", { hasText: program.split("\n")[0] }).waitFor();
    await runTimeSays(page, "Finished");
    assert.notEqual(await bytes(page, ".written"), "", `${title} opens on a step with something to see`);
    assert.equal(await page.locator(".log.ahead").count(), 0);
  }
});

visit("hovers and completion come from the library's declarations", "#fields", async (page) => {
  await page.locator(".cm-line").getByText("point", { exact: true }).last().hover();
  await page.locator(".cm-tooltip", { hasText: /const point: Partial<Struct<.*"x">/s }).waitFor();
  await page.mouse.move(0, 0);

  await enter(page, `${IMPORTS}const p = uninit(struct({ alpha: u8, beta: u8 }));\np`);
  await page.keyboard.type(".assumeI");
  await page.getByRole("option", { name: "assumeInit" }).first().waitFor();
  await page.locator(".cm-completionInfo", { hasText: "Gives the whole value" }).waitFor();

  await page.keyboard.press("Shift+Home");
  await page.keyboard.type('p.write("');
  await page.getByRole("option", { name: "beta" }).click();
  assert.match(await programIn(page), /p\.write\("beta"\)$/);

  await enter(page, IMPORTS);
  await page.keyboard.type("nonZer");
  await page.getByRole("option", { name: /^nonZero/ }).click();
  await page.locator(".cm-line", { hasText: /import .*nonZero.* from/ }).waitFor();
});

visit("an endless loop is stopped, and the page goes on", "#sandbox", async (page) => {
  await runProgram(page, `uninit(u8).write(9);\nfor (;;) console.log("again");`, "Stopped after");
  assert.equal(await bytes(page), "09");
  assert.match(await textOf(page, ".log"), /^again\n.*only the first 200 lines/s);
  await runProgram(page, "init(u16, 258);", "Finished");
  assert.equal(await bytes(page), "02 01");
});

visit("the four states of a byte differ without colour", "#sandbox", async (page) => {
  await enter(
    page,
    `import { bool, ptrTo, struct, u8, u16, uninit } from "maybe-uninit";
const p = uninit(struct({ a: u8, b: u16, c: bool })).write("a", 2);
ptrTo(p).field("c").cast(u8).write(2);
console.log("done");`,
  );
  await page.locator(".log", { hasText: "done" }).waitFor();
  const looks = await page
    .locator(".map .byte")
    .evaluateAll((cells) =>
      cells.map((cell) => `${cell.classList[1]} ${cell.textContent} ${getComputedStyle(cell).borderStyle}`),
    );
  assert.deepEqual(looks, [
    "written 02 solid",
    "padding ·· solid",
    "unwritten ?? dashed",
    "unwritten ?? dashed",
    "invalid 02 double",
    "padding ·· solid",
  ]);
});

visit("a large array is folded around what matters", "#arrays-and-ranges", async (page) => {
  await button(page, "Run anyway").click();
  await runTimeSays(page, "Threw");
  const rows = await page.locator(".row").count();
  assert.ok(rows < 10, `${rows} rows`);
  await page.getByRole("button", { name: "984 bytes: all written" }).click();
  assert.equal(await page.locator(".row").count(), rows + 8);

  await runProgram(page, "uninit(array(u8, 100_000_000)).write(50_000_000, 7).unsafeRead(50_000_001);", "Threw");
  assert.equal(await bytes(page, ".written"), "07");
  assert.match(await textOf(page, ".slot:has(.faulty)"), /50000001/);

  await runProgram(
    page,
    "const p = uninit(array(u16, 100));\nfor (let i = 0; i < 100; i++) p.write(i, i);",
    "Finished",
  );
  assert.match(await textOf(page, ".step-code"), /68 calls in one step/);
  assert.equal(await bytes(page, ".unwritten"), "");
});

visit("steps follow views, vectors, memories, drops and timers", "#sandbox", async (page) => {
  const cases = [
    ["const view = init(array(u8, 2), [1, 2]).view();\nview[1] = 9;", "01 09", "view[1] = 9;"],
    ["const v = arrayVec(u8, 2);\nv.push(5);", "05 ??", "v.push(5);"],
    ["const m = allocate(4, 2);\nm.uninit(u16, 2).write(3);", "?? ?? 03 00 03 00", "m.uninit(u16, 2).write(3);"],
    ["{\nusing p = init(u8, 1);\n}", "??", "}"],
    ["using p = init(u8, 1);\n", "??", "// the end of the program"],
    ["const p = uninit(u8);\nsetTimeout(() => p?.write(4), 20);", "04", "setTimeout(() => p?.write(4), 20);"],
  ] as const;
  for (const [body, expected, line] of cases) {
    await runProgram(page, body, "Finished");
    await page.getByRole("slider", { name: "Step" }).press("End");
    assert.deepEqual([await bytes(page), await textOf(page, ".step-code")], [expected, line]);
  }

  await runProgram(
    page,
    "uninit(array(u8, 3)).fill((i) => {\nif (i === 2) throw new Error('no');\nreturn 7;\n});",
    "Threw",
  );
  assert.equal(await bytes(page), "07 07 ??");
  await button(page, "Next step").click();
  assert.equal(await bytes(page), "?? ?? ??");
  assert.match(await textOf(page, ".step-type"), /Uninit</);
});

visit("tracing does not change what a program means", "#sandbox", async (page) => {
  await runProgram(
    page,
    `class A { #n = 1; #own() { return this.#n; } get() { return this.#own(); } }
class B extends A { constructor() { super(); } get() { return super.get() + 1; } }
const o = { n: 3, f() { return this.n; } };
const none = undefined as typeof o | undefined;
const pair = [0, 0];
[pair[0] = 4, pair[1]] = [undefined, 5];
console.log(new B().get(), o["f"](), (o.f)(), o.f!(), none?.f().toFixed().length, Math.max(...pair), await Promise.resolve(pair[0]));`,
    "Finished",
  );
  assert.equal(await textOf(page, ".log"), "2 3 3 3 undefined 5 4");
});

visit("names, output and errors are text", "#sandbox", async (page) => {
  const markup = "<b id=mine>x</b>";
  await runProgram(
    page,
    `const p = uninit(struct({ "${markup}": u32 }));\nconsole.log("${markup}");\np.read();`,
    "Threw",
  );
  for (const selector of [
    ".slot-name",
    ".log",
    ".problem mark",
    ".step",
    "figcaption",
    "[aria-label='Run time'] .problem",
  ])
    assert.ok((await textOf(page, selector)).includes(markup), selector);
  assert.equal(await page.locator("#mine").count(), 0);
});

visit("a lesson can be taken with the keyboard alone", "#fields", async (page) => {
  await tabTo(page, "Show the fix");
  await page.keyboard.press("Enter");
  await tabTo(page, "Apply the fix");
  await page.keyboard.press("Enter");
  await runTimeSays(page, "Finished");
  await tabTo(page, "Program");
  await page.keyboard.press("ControlOrMeta+Home");
  for (let column = 0; column < "import { f".length; column++) await page.keyboard.press("ArrowRight");
  await page.keyboard.press("ControlOrMeta+i");
  await page.locator(".cm-tooltip", { hasText: 'Scalar<"f32">' }).waitFor();
  await tabTo(page, "Step");
  await page.keyboard.press("Home");
  await page.keyboard.press("ArrowRight");
  assert.equal(await bytes(page), "00 00 c0 3f ?? ?? ?? ??");
});

visit("the theme follows the system until it is chosen", "", async (page) => {
  const background = () => page.evaluate("getComputedStyle(document.body).backgroundColor");
  const light = await background();
  await page.emulateMedia({ colorScheme: "dark" });
  assert.notEqual(await background(), light);
  await button(page, "Use the light theme").click();
  await page.reload();
  await button(page, "Use the dark theme").waitFor();
  assert.equal(await background(), light);
});

visit("each theme fits each screen and passes axe", "#zeroed-and-validity", async (page) => {
  await button(page, "Run anyway").click();
  await runTimeSays(page, "Threw");
  await button(page, "Show the fix").click();
  await page.getByText("The same in Rust").click();
  await assertFitsScreens(page);
});
