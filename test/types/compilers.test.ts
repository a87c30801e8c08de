// The programs in test-d say what must be rejected and why. Each supported compiler has to agree, as
// a consumer with no Node types, no library past ES2022 and `skipLibCheck` off.
import { readdirSync, readFileSync } from "node:fs";
import tsd from "tsd";
import { beforeAll, describe, expect, test } from "vitest";
import { expectCompileErrors, runAnnotated } from "../support/annotated.js";
import { ROOT } from "../support/examples.js";
import { COMPILERS, errorsOf, tsc } from "../support/tsc.js";

const files = readdirSync(ROOT + "test-d", { recursive: true, encoding: "utf8" })
  .map((name) => `test-d/${name.replaceAll("\\", "/")}`)
  .filter((name) => name.endsWith(".ts") && !name.startsWith("test-d/tsd/"));
const sourceOf = (file: string) => readFileSync(ROOT + file, "utf8");

describe.each(COMPILERS)("%s", (compiler) => {
  let errors: ReturnType<typeof errorsOf>;
  beforeAll(async () => void (errors = errorsOf(await tsc(compiler, "-p", "test-d"))));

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
