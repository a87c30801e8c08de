import { existsSync, realpathSync, statSync } from "node:fs";
import { isAbsolute, resolve } from "node:path";

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/**
 * The absolute path that the system would follow. After a symbolic link, `..` leads to the parent of the link's
 * target, where Node's `resolve` would only drop the link's name.
 */
export function absolutePath(path: string, directory = "."): string {
  const whole = isAbsolute(path) ? path : `${directory}/${path}`;
  const [, upward, rest = ""] = /^(.*\/\.\.)(?:\/+(.*))?$/s.exec(whole) ?? [];
  return upward && existsSync(upward) ? resolve(realpathSync.native(upward), rest) : resolve(directory, path);
}

/** One spelling for all the paths that lead to a file. */
export const canonicalPath = (path: string): string =>
  isFile(path) ? realpathSync(absolutePath(path)) : absolutePath(path);
