import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { scratchDirectory } from "../oracle/compilers.js";

/** Gives the directory, which by default lasts as long as the running test. */
export function writeFiles(files: Record<string, string | Uint8Array>, directory = scratchDirectory()): string {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, name)), { recursive: true });
    writeFileSync(join(directory, name), content);
  }
  return directory;
}
