// The entry point for Node: the system's SQLite where there is one, and WebAssembly otherwise.
import { MemoryError } from "maybe-uninit";
import { nativeLibrary } from "maybe-uninit/ffi";
import { bindSqlite } from "./database.js";

export type { Database, Row, Value } from "./database.js";

const FILES: Partial<Record<string, string>> = { darwin: "libsqlite3.dylib", win32: "winsqlite3.dll" };

async function loadNative() {
  // koffi is optional, since it has no binary for some machines.
  const koffi = await import("koffi").then(
    (module) => module.default,
    () => undefined,
  );
  try {
    return koffi && bindSqlite(nativeLibrary(koffi, FILES[process.platform] ?? "libsqlite3.so.0"));
  } catch (error) {
    // The system has no such library, or the module lacks this target.
    if (error instanceof MemoryError) return undefined;
    throw error;
  }
}

export async function loadSqlite() {
  return (await loadNative()) ?? (await import("./wasm.js")).loadSqlite();
}
