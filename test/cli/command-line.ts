import { runCommand } from "../../src/cli/command.js";

/** Runs `maybe-uninit <args>` in this process. */
export async function commandLine(args: string[], { isTTY = false } = {}) {
  const result = { code: 0, stdout: "", stderr: "" };
  result.code = await runCommand(args, {
    stdout: { write: (text) => (result.stdout += text) },
    stderr: { isTTY, write: (text) => (result.stderr += text) },
  });
  return result;
}
