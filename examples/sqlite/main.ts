// One program for two builds of SQLite: the system's, or with --wasm the one that its makers publish on npm.
// This wrote the module:
//
//   npx maybe-uninit import /usr/include/sqlite3.h --targets x86_64-linux-gnu,aarch64-linux-gnu,wasm32 --functions \
//     --only '^sqlite3_((open|prepare)_v2|errmsg|exec|step|(bind|column)_(int|text))$' \
//     --only '^sqlite3_(create_function|(value|result)_int)$' --only '^SQLITE_(OK|ROW|UTF8|OPEN_READWRITE)$' \
//     --notes sqlite.notes.json --no-comments -o sqlite.generated.ts
import loadModule from "@sqlite.org/sqlite-wasm";
import koffi from "koffi";
import { type Library, nativeLibrary, wasmLibrary } from "maybe-uninit/ffi";
import { forTarget } from "./sqlite.generated.js";

async function load(): Promise<Library> {
  if (!process.argv.includes("--wasm")) return nativeLibrary(koffi, "libsqlite3.so.0");
  // This build imports its memory, which is therefore not among its exports.
  const { wasm, config } = await loadModule();
  return wasmLibrary(wasm.exports, { memory: config.memory });
}

const lib = await load();
const { functions, SQLITE_OK, SQLITE_OPEN_READWRITE, SQLITE_ROW, SQLITE_UTF8 } = forTarget(lib.target);
const c = lib.bind(functions);

function report(path: string): void {
  const [code, opened] = c.sqlite3_open_v2(path, SQLITE_OPEN_READWRITE, null);
  using db = opened;
  if (code !== SQLITE_OK) throw new Error(c.sqlite3_errmsg(db));

  const setUp = `create table moons (name, planet, radius);
    insert into moons values ('Io', 'Jupiter', 1822), ('Amalthée', 'Jupiter', 84), ('Titan', 'Saturn', 2575),
      ('Métis', 'Jupiter', 22)`;
  c.sqlite3_exec(db, setUp, null, null, null);

  // SQLite calls this function later, so the database holds it.
  c.sqlite3_create_function(
    db,
    "twice",
    1,
    SQLITE_UTF8,
    null,
    (context, _count, [value]) => c.sqlite3_result_int(context, 2 * c.sqlite3_value_int(value ?? null)),
    null,
    null,
  );

  const query = "select name, twice(radius) from moons where planet = ? and radius > ? order by radius";
  using statement = c.sqlite3_prepare_v2(db, query, -1, null);
  // With no destructor, SQLite reads the text where it is. The statement holds it.
  const planet = new TextEncoder().encode("Jupiter");
  c.sqlite3_bind_text(statement, 1, planet, planet.length, null);
  c.sqlite3_bind_int(statement, 2, 50);
  while (c.sqlite3_step(statement) === SQLITE_ROW)
    console.log(`${c.sqlite3_column_text(statement, 0)}|${c.sqlite3_column_int(statement, 1)}`);
}

report(":memory:");
try {
  report("/no/such/folder/moons.db");
} catch (error) {
  console.log(`${error}`);
}
