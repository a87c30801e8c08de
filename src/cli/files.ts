import { realpathSync, statSync } from "node:fs";
import { resolve } from "node:path";

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** One spelling for all the paths that lead to a file. */
export const canonicalPath = (path: string): string => (isFile(path) ? realpathSync(path) : resolve(path));
