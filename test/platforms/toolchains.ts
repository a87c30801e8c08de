// Later compilers for WebAssembly than Debian's.
import { join } from "node:path";
import { CLANG_FLAGS } from "../oracle/calls/build.js";
import { run } from "../oracle/compilers.js";
import { installed, type Machine, x64 } from "./machines.js";

/** Runs a command with conda-forge's `emcc` on the PATH. */
export function withEmscripten(command: string[], input?: string): string {
  const path = `${join(installed("emscripten"), "bin")}:${process.env.PATH}`;
  return run("env", [`PATH=${path}`, `EM_BINARYEN_ROOT=${installed("emscripten", "binaryen")}`, ...command], input);
}

export const emcc = (source: string, file: string, flags: string[]) =>
  void withEmscripten(["emcc", "-w", ...flags, "-x", "c", "-", "-o", file], source);

/** The flags that the manual gives, besides the list of functions. */
export const EMCC_FLAGS = [
  "-sALLOW_MEMORY_GROWTH",
  "-sALLOW_TABLE_GROWTH",
  "-sEXPORTED_RUNTIME_METHODS=wasmMemory,wasmTable,stackSave,stackRestore",
];

/** The functions that a source defines at the start of a line. */
const functionsIn = (source: string) =>
  Array.from(
    source.matchAll(/^(?!static|typedef|va_list|SEE|return|p\d)\w[\w *]*[ *](\w+)\(.*\{/gm),
    ([, name]) => name,
  );

export const exportsOf = (source: string) =>
  `-sEXPORTED_FUNCTIONS=${[...new Set(["malloc", "free", ...functionsIn(source)])].map((name) => `_${name}`).join()}`;

/** Unoptimized, it wraps each function in checks. Optimized, it shortens every name that it can. */
export const emscripten = (level: string): Machine => ({
  name: `Emscripten ${level}`,
  abi: "wasm32",
  extension: ".mjs",
  compile: (source, file) => emcc(source, file, [level, ...EMCC_FLAGS, exportsOf(source)]),
  node: x64.node,
});

export const clang: Machine = {
  name: "clang",
  abi: "wasm32",
  extension: ".wasm",
  compile(source, file) {
    const flags = CLANG_FLAGS.map((flag) => flag.replace("wasm32-wasi", "wasm32-wasip1"));
    // conda-forge has no C library for WASI, so this one is Debian's.
    const libc = ["-isystem", "/usr/include/wasm32-wasi", "-B/usr/lib/wasm32-wasi", "-L/usr/lib/wasm32-wasi"];
    const builtins = run("clang", ["--target=wasm32-wasi", "-print-libgcc-file-name"]).trim();
    const compiler = join(installed("clang"), "bin/clang-23");
    // Linked without -O, which would run Debian's old wasm-opt.
    const compiling = flags.filter((flag) => !/^-(Wl|mexec)/.test(flag));
    run(compiler, [...compiling, ...libc, "-O1", "-w", "-c", "-x", "c", "-", "-o", `${file}.o`], source);
    run(compiler, [...flags, ...libc, "-nodefaultlibs", `${file}.o`, "-lc", builtins, "-o", file]);
  },
  node: x64.node,
};
