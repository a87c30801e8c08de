import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { readModules } from "../../lessons/modules.js";
import { readLessons } from "../../lessons/read.js";
import { run, scratchDirectory } from "./compilers.js";

const inProject = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

const interfaceOf = (bytes: Uint8Array) => WebAssembly.Module.exports(new WebAssembly.Module(bytes));

// The bytes themselves differ from one version of clang to the next.
test("each module that is kept exports what its C file does now", () => {
  const folder = scratchDirectory();
  run("sh", [inProject("lessons/build-modules.sh"), folder]);
  for (const { specifier, bytes } of readModules())
    expect(interfaceOf(readFileSync(join(folder, specifier)))).toEqual(interfaceOf(bytes));
});

test.each(readLessons().filter(({ fixed }) => fixed.includes(".wasm")))(
  "$id prints the same with its module built anew, and run in Node as lessons/README.md says",
  ({ fixed, prints }) => {
    const folder = scratchDirectory();
    run("sh", [inProject("lessons/build-modules.sh"), folder]);
    mkdirSync(join(folder, "node_modules"));
    symlinkSync(inProject(""), join(folder, "node_modules/maybe-uninit"));
    writeFileSync(join(folder, "lesson.mts"), fixed);
    const flags = /^node (.*) lessons\/lesson\.mts$/m.exec(readFileSync(inProject("lessons/README.md"), "utf8"))![1]!;
    expect(run(process.execPath, [...flags.split(" "), join(folder, "lesson.mts")])).toBe(prints);
  },
);
