import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Gives the path of a file that lasts as long as the process. No pipe serves: clang runs wasm-opt on its output, if that is on the PATH. */
function compile(compiler: string, flags: readonly string[], source: string): string {
  if (!folder) process.on("exit", () => rmSync(folder!, { recursive: true }));
  const file = join((folder ??= mkdtempSync(join(tmpdir(), "maybe-uninit-bench-"))), `${compiled++}.out`);
  execFileSync(compiler, ["-O2", "-x", "c", "-", ...flags, "-o", file], { input: source });
  return file;
}

let folder: string | undefined;
let compiled = 0;

/** Needs clang, lld and wasi-libc. */
export const compileToWasm = (source: string): WebAssembly.Module =>
  new WebAssembly.Module(
    readFileSync(compile("clang", ["--target=wasm32-wasi", "-nostdlib", "-Wl,--no-entry", "-lc"], source)),
  );

/** The path of a shared library. Needs gcc. */
export const compileToNative = (source: string): string => compile("gcc", ["-shared", "-fPIC"], source);
