import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const FLAGS = ["--target=wasm32-wasi", "-O2", "-nostdlib", "-Wl,--no-entry", "-x", "c", "-", "-lc"];

/** Needs clang, lld and wasi-libc. */
export function compileToWasm(source: string): WebAssembly.Module {
  const folder = mkdtempSync(join(tmpdir(), "maybe-uninit-bench-"));
  // To a file and not to a pipe: clang then runs wasm-opt on its output, if that is on the PATH.
  const file = join(folder, "module.wasm");
  try {
    execFileSync("clang", [...FLAGS, "-o", file], { input: source });
    return new WebAssembly.Module(readFileSync(file));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
