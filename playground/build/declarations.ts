import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import ts from "typescript";
import { MODULE_DECLARATION } from "../../lessons/modules.js";
import { ENTRY_FILES, LIBRARY_FILE, LIBS, MODULES_FILE, PACKAGE } from "../src/compiler/files.js";

const require = createRequire(import.meta.url);

/** The library's built declarations, and TypeScript's own with all that they refer to. */
export function readDeclarations(): Record<string, string> {
  const files: Record<string, string> = { [MODULES_FILE]: MODULE_DECLARATION };
  const twins = ENTRY_FILES.map((path) => path.replace(/ts$/, "cts"));
  // With the manifest, completion imports a name from its entry point, and not from the file that declares it.
  for (const path of [`${PACKAGE}/package.json`, LIBRARY_FILE, ...ENTRY_FILES, ...twins])
    files[path] = readFileSync(new URL(path.replace(PACKAGE, "../.."), import.meta.url), "utf8");
  const names = new Set(LIBS);
  for (const name of names) {
    const text = (files[`/${name}`] = readFileSync(require.resolve(`typescript/lib/${name}`), "utf8"));
    for (const { fileName } of ts.preProcessFile(text).libReferenceDirectives) names.add(`lib.${fileName}.d.ts`);
  }
  return files;
}
