import { spawn } from "node:child_process";
import { readdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import { Failure } from "../failure.js";
import { isFile } from "../files.js";
import { type Clang, type ClangResult, textOf, throughPipes } from "./clang.js";

function entriesOf(directory: string): string[] {
  try {
    return readdirSync(directory);
  } catch {
    return [];
  }
}

/** `clang` on the search path, or else the newest with a version in its name, as Debian installs them. */
export function searchForClang(searchPath: string): string | undefined {
  const found = searchPath.split(delimiter).flatMap((directory) =>
    entriesOf(directory).flatMap((name) => {
      const match = /^clang(?:-(\d+))?(?:\.exe)?$/.exec(name);
      const path = join(directory, name);
      return match && isFile(path) ? [{ path, rank: Number(match[1] ?? Number.MAX_SAFE_INTEGER) }] : [];
    }),
  );
  return found.sort((a, b) => b.rank - a.rank)[0]?.path;
}

const spawned = (command: string, args: readonly string[], source: string): Promise<ClangResult> =>
  new Promise((resolve, reject) => {
    const child = spawn(command, args);
    const stdout: Buffer[] = [];
    const stderr: Buffer[] = [];
    child.stdout.on("data", (chunk: Buffer) => stdout.push(chunk));
    child.stderr.on("data", (chunk: Buffer) => stderr.push(chunk));
    child.on("error", (error) => reject(new Failure(`cannot run ${command}: ${error.message}`)));
    child.on("close", (code) => resolve({ ok: code === 0, stdout: textOf(stdout), stderr: textOf(stderr) }));
    // A clang that refuses its flags reads no input, and its own message says more than the broken pipe.
    child.stdin.on("error", () => {});
    child.stdin.end(source);
  });

/** Where clang keeps headers such as `stddef.h`, whose comments differ between its versions. */
const OWN_HEADER = /[\\/]clang[\\/][\d.]+[\\/]include[\\/]/;

export const installedClang = (command: string, userFlags: readonly string[]): Clang => ({
  run: (flags, source) => spawned(command, throughPipes(userFlags, flags), source),
  hostPath: (path) => (isFile(path) && !OWN_HEADER.test(path) ? path : undefined),
});
