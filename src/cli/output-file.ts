import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { canonicalPath, isFile } from "./files.js";

/** Line ends do not count, since git may have changed them. */
export const isUpToDate = (path: string, text: string): boolean =>
  isFile(path) && readFileSync(path, "utf8").replaceAll("\r\n", "\n") === text;

/** Replaces the file in one step, so that a failure leaves the old one whole. */
export function replaceFile(path: string, text: string): void {
  if (isUpToDate(path, text)) return;
  // A device or a pipe is written to, and never replaced.
  if (existsSync(path) && !isFile(path)) return writeFileSync(path, text);
  const file = canonicalPath(path);
  const draft = `${file}.${process.pid}.tmp`;
  mkdirSync(dirname(file), { recursive: true });
  try {
    writeFileSync(draft, text);
    renameSync(draft, file);
  } finally {
    rmSync(draft, { force: true });
  }
}
