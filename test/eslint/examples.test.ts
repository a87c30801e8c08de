import { readdirSync } from "node:fs";
import { join } from "node:path";
import { ESLint } from "eslint";
import { expect, test } from "vitest";
import { ROOT } from "../support/examples.js";

const eslint = new ESLint({ cwd: ROOT, ruleFilter: ({ ruleId }) => ruleId.startsWith("maybe-uninit/") });

test("the examples pass the recommended rules", async () => {
  const results = await eslint.lintFiles("examples/**/*.ts");
  expect(results.length).toBeGreaterThan(0);
  expect(results.flatMap(({ filePath, messages }) => messages.map((message) => ({ filePath, ...message })))).toEqual(
    [],
  );
});

test("the rules know the library from within its own repository", async () => {
  const example = readdirSync(join(ROOT, "examples")).find((name) => name.endsWith(".ts"))!;
  const mistake = 'import { init, u8 } from "maybe-uninit"; const p = init(u8, 1); p.drop(); p.read();';
  const [{ messages }] = await eslint.lintText(mistake, { filePath: join(ROOT, "examples", example) });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(["maybe-uninit/no-use-after-move"]);
});
