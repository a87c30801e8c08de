// The programs in test-d say what must be rejected and why. Each supported compiler has to agree, as
// a consumer with no Node types, no library past ES2022 and `skipLibCheck` off.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import tsd from "tsd";
import { describe, expect, test } from "vitest";
import { expectCompileErrors, runAnnotated } from "../support/annotated.js";
import { ROOT } from "../support/examples.js";

const files = ["test-d", "test-d/scenarios", "test-d/layouts", "test-d/arena"].flatMap((folder) =>
  readdirSync(ROOT + folder)
    .filter((name) => name.endsWith(".ts"))
    .map((name) => `${folder}/${name}`),
);
const sourceOf = (file: string) => readFileSync(ROOT + file, "utf8");

// By path, since the three overwrite each other's `tsc` link.
describe.each(["typescript-5.4", "typescript", "typescript-7"])("%s", (compiler) => {
  const { stdout } = spawnSync(
    process.execPath,
    [`node_modules/${compiler}/bin/tsc`, "-p", "test-d", "--pretty", "false"],
    { cwd: ROOT, encoding: "utf8" },
  );
  const errors = stdout
    .split("\n")
    .filter((line) => /^\S/.test(line))
    .map((text) => {
      const [, file, line, headline = text] = /^(.*?)\((\d+),\d+\): (.*)/.exec(text) ?? [];
      return { file, line: Number(line), headline };
    });

  test("the declarations have no errors", () => expect(errors.filter(({ file }) => !files.includes(file))).toEqual([]));
  test.each(files)("%s", (name) =>
    expectCompileErrors(
      sourceOf(name),
      errors.filter(({ file }) => file === name),
    ),
  );
});

test.each(files)("%s runs as it says with its types erased", (name) => runAnnotated(sourceOf(name)));

test("tsd", async () => {
  expect(await tsd({ cwd: ROOT, typingsFile: "dist/index.d.ts", testFiles: ["test-d/tsd/values.test-d.ts"] })).toEqual(
    [],
  );
});
