// Runs each supported compiler as a process of its own.
import { spawn } from "node:child_process";
import { mkdir, mkdtemp, readFile, rm, symlink, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { ROOT } from "./examples.js";

/** By package, since the three overwrite each other's `tsc` link. */
export const COMPILERS = ["typescript-5.4", "typescript", "typescript-7"];

const HEAP_MEGABYTES = 1024;
const MILLISECONDS = 240_000;

/** What tsc prints. A compiler that runs away ignores SIGTERM and may be a child of `bin/tsc`, so its group is killed. */
export async function tsc(compiler: string, ...args: string[]) {
  const child = spawn(
    process.execPath,
    [`--max-old-space-size=${HEAP_MEGABYTES}`, `node_modules/${compiler}/bin/tsc`, ...args, "--pretty", "false"],
    { cwd: ROOT, detached: process.platform !== "win32", env: { ...process.env, GOMEMLIMIT: `${HEAP_MEGABYTES}MiB` } },
  );
  const timer = setTimeout(
    () => process.kill(process.platform === "win32" ? child.pid : -child.pid, "SIGKILL"),
    MILLISECONDS,
  );
  const closed = new Promise((resolve) => child.on("close", (_, signal) => resolve(signal)));
  const [stdout, stderr, signal] = await Promise.all([text(child.stdout), text(child.stderr), closed]);
  clearTimeout(timer);
  if (signal || stderr) throw new Error(`${compiler} did not finish: ${signal} ${stderr}`);
  return stdout;
}

/** The errors in tsc's output. One that names no file has its text as the headline. */
export const errorsOf = (stdout: string) =>
  stdout
    .split(/\n(?=\S)/)
    .filter((message) => message.includes("error TS"))
    .map((report) => {
      const [, file, line, message = report] = /^(.*?)\((\d+),\d+\): error TS\d+: ([^]*)/.exec(report) ?? [];
      return { file, line: Number(line), headline: message.split("\n")[0], message: message.trimEnd() };
    });

/** Compiles `main.ts` in a project of its own against the build. Gives tsc's output, and the declaration if one is asked for. */
export async function compileProject(compiler: string, source: string, options: Record<string, unknown> = {}) {
  const folder = await mkdtemp(join(tmpdir(), "maybe-uninit-"));
  try {
    await mkdir(join(folder, "node_modules"));
    await symlink(ROOT, join(folder, "node_modules/maybe-uninit"), "junction");
    const compilerOptions = {
      strict: true,
      target: "ES2022",
      lib: ["ES2022"],
      types: [],
      module: "NodeNext",
      skipLibCheck: true,
      ...options,
    };
    await writeFile(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions, files: ["main.ts"] }));
    await writeFile(join(folder, "main.ts"), source);
    const stdout = await tsc(compiler, "-p", folder, "--extendedDiagnostics");
    return { stdout, declaration: await readFile(join(folder, "main.d.ts"), "utf8").catch(() => "") };
  } finally {
    await rm(folder, { recursive: true });
  }
}
