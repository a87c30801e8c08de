// Reads the lessons' C files, and the WebAssembly modules that build-modules.sh has made of them.
import { readdirSync, readFileSync } from "node:fs";

export interface LessonModule {
  /** What a program imports, such as `./divide.wasm`. */
  readonly specifier: string;
  /** The name of the C file, such as `divide.c`. */
  readonly file: string;
  readonly source: string;
  readonly bytes: Buffer;
}

/** What lets the compiler accept the import of a module. Its functions get their types from signatures. */
export const MODULE_DECLARATION = 'declare module "*.wasm" {}\n';

export function readModules(): LessonModule[] {
  const folder = new URL("./", import.meta.url);
  return readdirSync(folder)
    .filter((name) => name.endsWith(".wasm"))
    .sort()
    .map((name) => {
      const file = name.replace(/wasm$/, "c");
      const source = readFileSync(new URL(file, folder), "utf8").replaceAll("\r\n", "\n");
      return { specifier: `./${name}`, file, source, bytes: readFileSync(new URL(name, folder)) };
    });
}
