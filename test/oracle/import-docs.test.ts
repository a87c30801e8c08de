// Follows the pages on the command as a reader would. Their programs import generated modules, so the other pages' test cannot run them.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeFiles } from "../cli/files.js";
import { shell } from "../package/tarball.js";
import { ROOT } from "../support/examples.js";
import { run } from "./compilers.js";
import { errorsInProject, projectWith, withTsx } from "./import.js";

test.each([
  ["import", 4],
  ["targets", 1],
])("the commands of %s.md work, and its programs compile and print what they say", async (name, count) => {
  const page = readFileSync(join(ROOT, `docs/${name}.md`), "utf8");
  const project = projectWith({}, { types: ["node"] });
  let programs = 0;
  for (const { 1: language, 2: code, index } of page.matchAll(/^```(c|json|sh|typescript)\n(.*?)^```$/gms)) {
    if (language === "sh") {
      shell(code.replace("npx maybe-uninit", `"${process.execPath}" "${ROOT}dist/cli.js"`), project);
    } else if (language === "typescript") {
      writeFiles({ "main.ts": code }, project);
      expect(await errorsInProject(project)).toEqual([]);
      expect(run(process.execPath, withTsx(join(project, "main.ts")))).toBe(/\/\/ prints (.*\n)/.exec(code)[1]);
      programs++;
    } else {
      // The sentence before a file ends in its name.
      writeFiles({ [/`(\S+)`:\s*$/.exec(page.slice(0, index))[1]]: code }, project);
    }
  }
  expect(programs).toBe(count);
});
