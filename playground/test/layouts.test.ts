import assert from "node:assert/strict";
import { runTimeSays } from "./site.js";
import { assertAccessible, bytes, goToStep, runProgram, textOf, visit } from "./visit.js";

visit("flags, reserved bytes, a conversion, wide text and a tail are drawn", "#weather-report", async (page) => {
  await runTimeSays(page, "Finished");
  assert.equal(await bytes(page), "85 03 ·· ·· 00 4a 7b 3a 23 04 44 04 30 04 00 00 20 4d 60 4d a0 4d ·· ··");
  assert.equal(
    await textOf(page, ".slot-name"),
    "flags count padding sent city degrees.0 degrees.1 degrees.2 padding".replaceAll(" ", "\n"),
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
