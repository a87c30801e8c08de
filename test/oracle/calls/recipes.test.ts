// The manual's recipes for WebAssembly, run as they stand.
import { execSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../../support/examples.js";
import { scratchDirectory } from "../compilers.js";

// It gives the right answer only if its constructor has run, and it imports what printing needs.
const SOURCE = `
  #include <stdint.h>
  #include <stdio.h>
  static volatile int sign;
  __attribute__((constructor)) static void start(void) { sign = -1; }
  int64_t negate(int64_t value) { if (!value) puts("zero"); return sign * value; }`;

test.each(["clang", "Emscripten"])("with %s", (name) => {
  const recipe = readFileSync(join(ROOT, "docs/calling-c.md"), "utf8").split(`#### With ${name}`)[1];
  const block = (language: string) => recipe.split(`\`\`\`${language}\n`)[1].split("```")[0];
  const cwd = scratchDirectory();
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/maybe-uninit"));
  writeFileSync(join(cwd, "library.c"), SOURCE);
  writeFileSync(join(cwd, "main.mjs"), block("js"));
  const shell = (command: string) => execSync(command, { cwd, encoding: "utf8", stdio: "pipe" });
  shell(block("sh"));
  expect(`prints ${shell("NO_COLOR=1 node main.mjs").trim()}`).toBe(/prints .*/.exec(block("js"))[0]);
  if (name !== "Emscripten") return;
  writeFileSync(join(cwd, "main.mjs"), block("js").replace("wasmBinary:", "unused:"));
  expect(() => shell("node main.mjs")).toThrow("Failed to parse URL");
});
