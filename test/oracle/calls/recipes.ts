// The manual's recipes for WebAssembly, to be run as they stand.
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../support/examples.js";
import { run, scratchDirectory } from "../compilers.js";

// It gives the right answer only if its constructor has run, and it imports what printing needs.
const SOURCE = `
  #include <stdint.h>
  #include <stdio.h>
  static volatile int sign;
  __attribute__((constructor)) static void start(void) { sign = -1; }
  int64_t negate(int64_t value) { if (!value) puts("zero"); return sign * value; }`;

/** The recipe under a heading, in a project of its own. */
export function recipe(heading: string) {
  const text = readFileSync(join(ROOT, "docs/calling-c.md"), "utf8").split(`#### ${heading}\n`)[1];
  const block = (language: string) => text.split(`\`\`\`${language}\n`)[1].split("```")[0];
  const project = scratchDirectory();
  mkdirSync(join(project, "node_modules"));
  symlinkSync(ROOT, join(project, "node_modules/maybe-uninit"));
  writeFileSync(join(project, "library.c"), SOURCE);
  return {
    /** For `sh -ec`. */
    script: `cd "${project}"\n${block("sh")}`,
    program: block("js"),
    promised: /prints (.*)/.exec(block("js"))[1],
    printedBy(program: string) {
      writeFileSync(join(project, "main.mjs"), program);
      return run("env", ["-C", project, "NO_COLOR=1", "node", "main.mjs"]).trim();
    },
  };
}
