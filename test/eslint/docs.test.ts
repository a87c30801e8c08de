import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import plugin from "../../src/eslint/index.js";
import { runAnnotated } from "../support/annotated.js";
import { lintAll } from "./harness.js";

const page = readFileSync(new URL("../../docs/eslint.md", import.meta.url), "utf8");
const [shared, ...blocks] = [...page.matchAll(/^```ts\n(.*?)^```$/gms)].map(([, code]) => code);
const examples = lintAll(
  blocks.map((block) => shared + block),
  plugin.configs.strict,
);

const MARK = /\/\/ lint: (.+)$/;
/** What the run time makes of a line that a rule reports. The other rules' lines run. */
const REFUSALS = { "no-use-after-move": "use-after-(move|free)", "no-uninit-assume-init": "uninit-read" };

test.each(examples.map((example, index) => [index + 1, example] as const))(
  "example %i compiles, and is reported and runs as its comments say",
  async (_, { code, messages, compileErrors }) => {
    expect(compileErrors()).toEqual([]);
    const lines = code.split("\n");
    const marks = lines.flatMap((text, index) => {
      const rule = MARK.exec(text)?.[1];
      return rule ? { rule, line: index + 1 } : [];
    });
    // Only that rule's own example is written for `strict`.
    const reports = messages.filter(({ ruleId }) => code.includes("SAFETY") || !ruleId?.endsWith("safety-comment"));
    expect(reports.map(({ ruleId, line }) => ({ rule: ruleId?.replace("maybe-uninit/", ""), line }))).toEqual(marks);

    const failing = marks.filter(({ rule }) => rule in REFUSALS);
    const keeping = (kept?: number) =>
      lines.filter((_, index) => index + 1 === kept || !failing.some(({ line }) => line === index + 1)).join("\n");
    await runAnnotated(keeping());
    for (const { rule, line } of failing)
      await expect(runAnnotated(keeping(line))).rejects.toHaveProperty("kind", expect.stringMatching(REFUSALS[rule]));
  },
);

test("the page shows a report from every rule", () => {
  const shown = new Set(page.split("\n").flatMap((line) => MARK.exec(line)?.[1] ?? []));
  expect([...shown]).toEqual(Object.keys(plugin.rules));
});
