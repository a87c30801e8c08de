import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { format } from "node:util";
import { expect, test } from "vitest";
import { readLessons } from "../../lessons/read.js";
import { execute } from "../support/execute.js";
import { run, scratchDirectory } from "./compilers.js";

const inLessons = (name: string) => fileURLToPath(new URL(`../../lessons/${name}`, import.meta.url));

// The bytes themselves differ from one version of clang to the next.
test("the lesson on output parameters prints the same with its module built anew, as lessons/README.md says", async () => {
  const flags = /^clang (.*) lessons\/divide\.c/m.exec(readFileSync(inLessons("README.md"), "utf8"))![1]!.split(" ");
  const built = join(scratchDirectory(), "divide.wasm");
  run("clang", [...flags, inLessons("divide.c"), "-o", built]);

  const { program, prints } = readLessons().find(({ id }) => id === "output-parameters")!.fix;
  const rebuilt = program.replace(/MODULE = `[^`]*`/, `MODULE = "${readFileSync(built, "base64")}"`);
  expect(rebuilt).not.toBe(program);
  let printed = "";
  await execute(rebuilt, { console: { log: (value: unknown) => (printed += `${format(value)}\n`) } });
  expect(printed).toBe(prints);
});
