// Compiles many programs in one run of a compiler's command line, which is all that the three have in common.
import { execFile } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "../../support/examples.js";

function diagnostics(compiler: string, cwd: string) {
  // Each of TypeScript 7's threads would work out the library's types anew.
  const flags = ["--pretty", "false", ...(compiler === "typescript-7" ? ["--singleThreaded"] : [])];
  const tsc = join(ROOT, "node_modules", compiler, "bin/tsc");
  return new Promise<string>((resolve, reject) =>
    execFile(process.execPath, [tsc, ...flags], { cwd, maxBuffer: Infinity }, (error, stdout, stderr) =>
      error && (error.signal || stderr || !stdout) ? reject(error) : resolve(stdout),
    ),
  );
}

/** For each source, the message of the first error on each line that has one. Lines count from 1. */
export async function compileBatch(sources: string[], compiler: string, packageRoot: string) {
  const folder = mkdtempSync(join(tmpdir(), "differential-"));
  try {
    const compilerOptions = {
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      target: "es2022",
      module: "esnext",
      moduleResolution: "bundler",
      lib: ["es2022"],
      types: [],
      paths: {
        "maybe-uninit": [join(packageRoot, "dist/index.d.ts")],
        "maybe-uninit/ffi": [join(packageRoot, "dist/ffi.d.ts")],
      },
    };
    writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));
    sources.forEach((source, index) => writeFileSync(join(folder, `${index}.ts`), source));
    const stdout = await diagnostics(compiler, folder);

    const errors = sources.map(() => new Map<number, string>());
    for (const text of stdout.match(/^\S.*/gm) ?? []) {
      const [, file, line, message] = /^(\d+)\.ts\((\d+),\d+\): error (.*)/.exec(text) ?? [];
      // After a syntax error the compiler checks no types at all, and everything would seem to compile.
      if (!file || /^TS1\d{3}:/.test(message)) throw new Error(`${text}\n${sources[Number(file)] ?? ""}`);
      const lines = errors[Number(file)];
      if (!lines.has(Number(line))) lines.set(Number(line), message);
    }
    return errors;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
