// The entry point for browsers: SQLite in WebAssembly, as its makers publish it on npm.
import loadModule from "@sqlite.org/sqlite-wasm";
import { wasmLibrary } from "maybe-uninit/ffi";
import { bindSqlite } from "./database.js";

export type { Database, Row, Value } from "./database.js";

export async function loadSqlite() {
  // This build imports its memory, which is therefore not among its exports.
  const { wasm, config } = await loadModule();
  return bindSqlite(wasmLibrary(wasm.exports, { memory: config.memory }));
}
