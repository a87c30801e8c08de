// What the map says of random layouts and random bytes is true.
import assert from "node:assert/strict";
import * as m from "../../dist/index.js";
import type { Page } from "playwright-core";
import { randomLayout } from "../../test/support/random-layouts.js";
import { seeded } from "../../test/support/random.js";
import { PHONE, runProgram, visit } from "./visit.js";

const SEED = Number(process.env.SEED ?? 1);
const MAPS_IN_A_RUN = 24;

interface DrawnSlot {
  /** The heading above it, and its name. */
  label: string;
  glyphs: string[];
  padding: boolean;
  value: string | undefined;
}

/** Joins the pieces of a slot that lies in several rows. A tooltip does not count. */
const READ_MAPS = `[...document.querySelectorAll(".map")].map((map) => {
  const slots = [];
  for (const piece of map.querySelectorAll(".slot")) {
    const name = piece.querySelector(".slot-name").innerText;
    const glyphs = [...piece.querySelectorAll(".byte")].map((byte) => byte.innerText);
    if (name.startsWith("…")) { slots.at(-1).glyphs.push(...glyphs); continue; }
    const label = [piece.parentElement.querySelector(".heading")?.innerText, name].filter(Boolean).join(".");
    const isMine = (note) => note.querySelector("b").innerText === label.replace(/\\.\\[(\\d+)\\]/, ".$1");
    const note = [...piece.closest(".row").querySelectorAll(".note")].find(isMine)?.innerText;
    const value = piece.querySelector(".slot-value")?.innerText.replace("= ", "") ?? note?.split(" = ")[1];
    slots.push({ label, glyphs, value, padding: piece.classList.contains("gap-slot") });
  }
  return slots;
})`;

const CLIPPED = `[...document.querySelectorAll(".heading, .slot-name, .slot-value, .note")]
  .filter((text) => text.scrollWidth > text.clientWidth + 1 || text.scrollHeight > text.clientHeight + 1)
  .map((text) => text.textContent)`;

/** The library is left untyped, since its types are not under test here and would take most of the time. */
async function draw(page: Page, places: readonly string[]): Promise<DrawnSlot[][]> {
  const statements = places.map((place) => `${place};`).join("\n");
  await runProgram(page, `import * as typed from "maybe-uninit";\nconst m: any = typed;\n${statements}`, "Finished");
  await page.getByRole("slider", { name: "Step" }).press("End");
  while (await page.locator("button.fold").count())
    await page.evaluate(`document.querySelectorAll("button.fold").forEach((fold) => fold.click())`);
  assert.deepEqual(await page.evaluate(CLIPPED), []);
  return page.evaluate<DrawnSlot[][]>(READ_MAPS);
}

const asJavaScript = (source: string) => source.replace(/ as (const|never)|<string>/g, "");

const evaluate = (source: string) => new Function("m", `return ${asJavaScript(source)}`)(m);

const pathIn = (label: string) => label.replace(/ ?\(.*\)$/, "").replace(/\[(\d+)\]/g, "$1");

visit(
  "each byte of a random layout stands under the label of its slot, which no other slot has",
  "#sandbox",
  async (page) => {
    const random = seeded(SEED);
    for (let run = 0; run < 3; run++) {
      const places = random.list(MAPS_IN_A_RUN, MAPS_IN_A_RUN, () => {
        const { source, value } = randomLayout(
          random,
          3,
          (model) => model.writable && m.sizeOf(evaluate(model.source)) <= 160,
        );
        // Some values are made with places of their own. In a string, those are not traced.
        const made = `new Function("m", ${JSON.stringify(`return ${asJavaScript(value())}`)})(m)`;
        return random.chance(80) ? `m.init(${source}, ${made})` : `m.uninit(${source})`;
      });
      const maps = await draw(page, places);
      assert.equal(maps.length, places.length);
      places.forEach((place, index) => {
        const slots = maps[index]!;
        const drawn = slots.flatMap(({ glyphs, label, padding }) =>
          glyphs.map((glyph) => [glyph, padding || pathIn(label) || "value"]),
        );
        const actual = m
          .inspect(evaluate(place))
          .map(({ value, padding, path }) => [
            value?.toString(16).padStart(2, "0") ?? (padding ? "··" : "??"),
            padding || path || "value",
          ]);
        assert.deepEqual(drawn, actual, place);
        const labels = slots.flatMap(({ label, padding }) => (padding ? [] : label));
        assert.deepEqual(labels, [...new Set(labels)], place);
      });
    }
  },
  PHONE,
);

const NUMBERS = ["f16", "f32", "f32", "f64", "f64", "i8", "u8", "i16", "u32", "i32", "i64", "u64", "i128"] as const;

visit("each number that is printed reads back as the bytes above it", "#sandbox", async (page) => {
  const random = seeded(SEED);
  function randomNumber() {
    const type = random.pick(NUMBERS);
    const layout = random.chance(25) ? `m.bigEndian(m.${type})` : `m.${type}`;
    const bytes = Uint8Array.from({ length: m.sizeOf(m[type]) }, () =>
      random.pick([0, 128, random.below(256), random.below(256)]),
    );
    const arbitrary = m.fromBytes(evaluate(layout) as typeof m.f64, bytes).read() as number | bigint;
    const round = random.between(-60_000, 60_000) / 2 ** random.below(12);
    const value =
      type[0] === "f" && (random.chance(40) || Number.isNaN(arbitrary)) ? random.pick([round, round, -0]) : arbitrary;
    return { layout, value: typeof value === "bigint" ? `${value}n` : Object.is(value, -0) ? "-0" : `${value}` };
  }
  const tuples = random.list(MAPS_IN_A_RUN, MAPS_IN_A_RUN, () => random.list(12, 12, randomNumber));
  const maps = await draw(
    page,
    tuples.map(
      (items) => `m.init(m.tuple(${items.map(({ layout }) => layout)}), [${items.map(({ value }) => value)}])`,
    ),
  );
  tuples.forEach((items, index) => {
    const slots = maps[index]!.filter(({ padding }) => !padding);
    assert.equal(slots.length, items.length);
    items.forEach(({ layout, value }, at) => {
      const { glyphs, value: printed } = slots[at]!;
      const written = evaluate(`m.init(${layout}, ${printed}${value.endsWith("n") ? "n" : ""}).bytes()`);
      assert.equal(
        Buffer.from(written).toString("hex"),
        glyphs.join(""),
        `${value} as ${layout} is printed as ${printed}`,
      );
    });
  });
});
