// The set-up for the system's SQLite. This wrote the module:
//
//   npx maybe-uninit import /usr/include/sqlite3.h --target x86_64-linux-gnu --functions --notes sqlite.notes.json \
//     --only '^sqlite3_((open|prepare)_v2|errmsg|exec|step|(bind|column)_(int|text))$' \
//     --only '^sqlite3_(create_function|(value|result)_int)$' \
//     --only '^SQLITE_(OK|ROW|UTF8|OPEN_READWRITE)$' --no-comments -o native.generated.ts
import koffi from "koffi";
import { nativeLibrary } from "maybe-uninit/ffi";
import { functions } from "./native.generated.js";

export * from "./native.generated.js";
export const c = nativeLibrary(koffi, "libsqlite3.so.0").bind(functions);
