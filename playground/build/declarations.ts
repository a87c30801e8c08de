import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import ts from "typescript";
import { LIBRARY_FILE, LIBS } from "../src/compiler/files.js";

const require = createRequire(import.meta.url);

/** The library's built declarations, and TypeScript's own with all that they refer to. */
export function readDeclarations(): Record<string, string> {
  const files: Record<string, string> = {
    [LIBRARY_FILE]: readFileSync(new URL("../../dist/index.d.cts", import.meta.url), "utf8"),
  };
  const names = new Set(LIBS);
  for (const name of names) {
    const text = (files[`/${name}`] = readFileSync(require.resolve(`typescript/lib/${name}`), "utf8"));
    for (const { fileName } of ts.preProcessFile(text).libReferenceDirectives) names.add(`lib.${fileName}.d.ts`);
  }
  return files;
}
