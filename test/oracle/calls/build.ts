// C source as a library of each host.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import koffi from "koffi";
import { nativeLibrary, wasmLibrary } from "maybe-uninit/ffi";
import { run } from "../compilers.js";

export function buildNative(directory: string, source: string, compiler = "gcc") {
  const file = join(directory, `${compiler}.so`);
  run(compiler, ["-shared", "-fPIC", "-O1", "-w", "-x", "c", "-", "-o", file], source);
  return nativeLibrary(koffi, file);
}

/** The flags that the manual gives for clang. */
export const CLANG_FLAGS = [
  "--target=wasm32-wasi",
  "-mexec-model=reactor",
  "-fvisibility=default",
  "-Wl,--export-dynamic",
  "-Wl,--export=malloc,--export=free",
  "-Wl,--export-table,--growable-table",
];

export function compileWasm(directory: string, source: string, flags = CLANG_FLAGS) {
  const [object, file] = [join(directory, "module.o"), join(directory, "module.wasm")];
  // Linked without -O, which would run wasm-opt where Emscripten has installed it.
  run("clang", [...flags, "-O1", "-w", "-c", "-x", "c", "-", "-o", object], source);
  run("clang", [...flags, object, "-o", file]);
  return new WebAssembly.Instance(new WebAssembly.Module(readFileSync(file))).exports;
}

export const buildWasm = (directory: string, source: string) => wasmLibrary(compileWasm(directory, source));

/** An Emscripten `Module` that is ready. */
export function compileEmscripten(directory: string, name: string, sourceFile: string, flags: string[]) {
  const file = join(directory, `${name}.js`);
  const inTest = ["-sMODULARIZE", "-sNODEJS_CATCH_EXIT=0", "-sNODEJS_CATCH_REJECTION=0"];
  // Debian's emcc optimizes with modules that only Debian's own Node looks for.
  run("env", ["NODE_PATH=/usr/share/nodejs", "emcc", sourceFile, ...inTest, ...flags, "-o", file]);
  // Emscripten 3.1.6 would `fetch` a file path, which Node refuses.
  return createRequire(import.meta.url)(file)({ wasmBinary: readFileSync(join(directory, `${name}.wasm`)) });
}
