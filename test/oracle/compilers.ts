import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";

/** Set ORACLE_SEED to try other cases than CI does. */
export const SEED = Number(process.env.ORACLE_SEED ?? 1);

/** A directory that lasts as long as the running test. */
export function scratchDirectory(): string {
  const directory = mkdtempSync(join(tmpdir(), "maybe-uninit-"));
  onTestFinished(() => rmSync(directory, { recursive: true, force: true }));
  return directory;
}

export function tryRun(command: string, args: string[], input?: string) {
  // The variable lets a stable rustc take the unstable flags and features that the oracles need.
  const env = { ...process.env, RUSTC_BOOTSTRAP: "1" };
  const result = spawnSync(command, args, { input, env, encoding: "utf8", maxBuffer: 2 ** 30 });
  if (result.error) throw new Error(`the oracles need ${command} on the PATH`, { cause: result.error });
  return result;
}

export function run(command: string, args: string[], input?: string): string {
  const { status, stdout, stderr } = tryRun(command, args, input);
  if (status !== 0) throw new Error(`${command} failed:\n${stderr.slice(0, 1500)}`);
  return stdout;
}
