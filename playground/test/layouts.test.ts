import assert from "node:assert/strict";
import { runTimeSays } from "./site.js";
import { assertAccessible, bytes, goToStep, runProgram, textOf, visit } from "./visit.js";

visit("flags, reserved bytes, a conversion, wide text and a tail are drawn", "#weather-report", async (page) => {
  await runTimeSays(page, "Finished");
  assert.equal(await bytes(page), "85 03 ·· ·· 00 4a 7b 3a 23 04 44 04 30 04 00 00 20 4d 60 4d a0 4d ·· ··");
  assert.equal(
    await textOf(page, ".heading, .slot-name"),
    "flags count padding sent city degrees [0] [1] [2] padding".replaceAll(" ", "\n"),
  );
  assert.equal(await textOf(page, ".note"), "flags = { kind: 5, urgent: true }\nsent = 2001-02-03T00:00:00.000Z");
  assert.equal(await textOf(page, ".slot-value"), '3\n= "Уфа"\n= 20.5\n= 21.5\n= 22.5');
  await assertAccessible(page);

  await goToStep(page, 3);
  assert.equal(await bytes(page, ".changed"), "03 23 04 44 04 30 04 00 00");
  assert.match(await textOf(page, ".step-type"), /^report: Partial<.*"city"/);
});

visit("only the bytes that a bit-field changes are marked, and a value is text", "#sandbox", async (page) => {
  const imports = 'import { bitfields, blob, convert, cstring, write } from "maybe-uninit";\n';
  await runProgram(
    page,
    `${imports}const p = init(bitfields(u16, { low: 8, high: 8 }), { low: 1, high: 2 });\nwrite(p, "high", 3);`,
    "Finished",
  );
  assert.deepEqual([await bytes(page, ".changed"), await textOf(page, ".note")], ["03", "value = { low: 1, high: 3 }"]);

  await runProgram(
    page,
    `${imports}const Tag = convert(u8, { decode: () => ({ html: "<i id=mine>" }), encode: () => 1 });
const Broken = convert(u8, { decode: (): number => { throw new Error(); }, encode: (n) => n });
const T = struct({ tag: Tag, broken: Broken, raw: blob(2), old: cstring(4, { encoding: "latin1" }) });
init(T, { tag: { html: "" }, broken: 2, raw: Uint8Array.of(3, 4), old: "é" });`,
    "Finished",
  );
  assert.equal(await bytes(page), "01 02 03 04 e9 00 00 00");
  assert.equal(await textOf(page, ".note, .slot-value"), `= "é"\ntag = { html: '<i id=mine>' }`);
  assert.equal(await page.locator("#mine").count(), 0);
});

visit("each slot has a name and a value of its own", "#sandbox", async (page) => {
  const draw = (layout: string, value: string) =>
    runProgram(page, `import * as m from "maybe-uninit";\ninit(${layout}, ${value});`, "Finished");
  const shown = async () => (await textOf(page, ".heading, .slot-name, .slot-value, .note")).replaceAll("\n", "; ");

  await draw("struct({ a: m.f64, b: m.f32, c: m.f32, d: m.f32 })", "{ a: 100000.25, b: 16384.125, c: -0, d: 0.1 }");
  assert.equal(await shown(), "a; = 100000.25; b; = 16384.125; c; = -0; d; = 0.1; padding");
  await draw(
    'struct({ image: struct({ pixels: array(u8, 2) }), "2ndByte": u8 })',
    '{ image: { pixels: [1, 2] }, "2ndByte": 3 }',
  );
  assert.equal(await shown(), "image.pixels; [0]; 1; [1]; 2; 2ndByte; 3");
  await draw("m.union({ small: u8, big: u32 })", "{ small: 7 }");
  assert.equal(await shown(), "(small | big); = { small: 7 }");
  await draw("m.variants(u8, { small: u8, big: u16 })", '{ tag: "big", value: 7 }');
  assert.equal(await shown(), "tag; pad; value; the whole = { tag: 'big', value: 7 }");
  await draw("struct({ o: m.option(u16), spare: m.maybeUninit(u8) })", "{ o: 5, spare: 6 }");
  assert.equal(await shown(), "o (tag); pad; o; = 5; spare; 6; pad");
  // Four bytes that are no float, although a float could hold their value.
  await draw("m.convert(u32, { decode: (n) => n / 1024, encode: (n: number) => n * 1024 })", "15625.0009765625");
  assert.equal(await shown(), "value; value = 15625.0009765625");
});

visit("a fold hides no field, and not the part that was just read", "#sandbox", async (page) => {
  await runProgram(
    page,
    `import { f32, f64, zeroed } from "maybe-uninit";
const Camera = struct({ id: u8, near: f64, far: f64, view: array(f32, 16), zoom: f64, on: u8 });
zeroed(Camera).read("view.9");`,
    "Finished",
  );
  assert.equal(
    (await textOf(page, ".heading, .slot:not(.gap-slot) .slot-name, .fold")).replaceAll("\n", "; "),
    "id; near; far; view; [0]; [1]; ⋯ view.2 to view.7 · 24 bytes: all written; " +
      "view; [8]; [9]; ⋯ view.10 to view.15 · 24 bytes: all written; zoom; on",
  );
  assert.equal(await textOf(page, ".slot:has(.read) .slot-name"), "[9]");
});
