import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { nativeLibrary, wasmLibrary } from "maybe-uninit/ffi";

/** The library in a file: Emscripten's JavaScript, a WASI module or a shared library. */
export async function load(file: string) {
  if (file.endsWith(".mjs")) return wasmLibrary(await (await import(pathToFileURL(file).href)).default());
  if (!file.endsWith(".wasm")) return nativeLibrary((await import("koffi")).default, resolve(file));
  const wasi = new (await import("node:wasi")).WASI({ version: "preview1" });
  const { instance } = await WebAssembly.instantiate(readFileSync(file), wasi.getImportObject());
  wasi.initialize(instance);
  return wasmLibrary(instance.exports);
}
