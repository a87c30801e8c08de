// The set-up for SQLite in WebAssembly, as its makers publish it on npm. This wrote the module:
//
//   npx maybe-uninit import /usr/include/sqlite3.h --target wasm32 --functions --notes sqlite.notes.json \
//     --only '^sqlite3_((open|prepare)_v2|errmsg|exec|step|(bind|column)_(int|text))$' \
//     --only '^sqlite3_(create_function|(value|result)_int)$' \
//     --only '^SQLITE_(OK|ROW|UTF8|OPEN_READWRITE)$' --no-comments -o wasm.generated.ts
import load from "@sqlite.org/sqlite-wasm";
import { wasmLibrary } from "maybe-uninit/ffi";
import { functions } from "./wasm.generated.js";

// This build imports its memory, which is therefore not among its exports.
const { wasm, config } = await load();

export * from "./wasm.generated.js";
export const c = wasmLibrary(wasm.exports, { memory: config.memory }).bind(functions);
