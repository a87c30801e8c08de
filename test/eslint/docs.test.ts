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

/** A line that a rule reports, and the kind of error that follows if the program keeps it. Without one, it runs. */
const MARK = /\/\/ lint: ([\w-]+)(?:, then ([\w-]+))?$/;

test.each(examples.map((example, index) => [index + 1, example] as const))(
  "example %i compiles, and is reported and runs as its comments say",
  async (_, { code, messages, compileErrors }) => {
    expect(compileErrors()).toEqual([]);
    const lines = code.split("\n");
    const marks = lines.flatMap((text, index) => {
      const [, rule, kind] = MARK.exec(text) ?? [];
      return rule ? { rule, kind, line: index + 1 } : [];
    });
    // Only that rule's own example is written for `strict`.
    const reports = messages.filter(({ ruleId }) => code.includes("SAFETY") || !ruleId?.endsWith("safety-comment"));
    expect(reports.map(({ ruleId, line }) => ({ rule: ruleId?.replace("maybe-uninit/", ""), line }))).toEqual(
      marks.map(({ rule, line }) => ({ rule, line })),
    );

    const failing = marks.filter(({ kind }) => kind);
    const keeping = (kept?: number) =>
      lines.filter((_, index) => index + 1 === kept || !failing.some(({ line }) => line === index + 1)).join("\n");
    await runAnnotated(keeping());
    for (const { kind, line } of failing)
      await expect(runAnnotated(keeping(line))).rejects.toHaveProperty("kind", kind);
  },
);

test("the page shows a report from every rule", () => {
  const shown = new Set(page.split("\n").flatMap((line) => MARK.exec(line)?.[1] ?? []));
  expect([...shown]).toEqual(Object.keys(plugin.rules));
});
