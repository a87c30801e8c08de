// One program for two builds of SQLite. To run it in WebAssembly, import "./wasm.js" in the next line.
import { c, SQLITE_OK, SQLITE_OPEN_READWRITE, SQLITE_ROW, SQLITE_TRANSIENT } from "./native.js";

function open(path: string) {
  const [code, db] = c.sqlite3_open_v2(path, SQLITE_OPEN_READWRITE, null);
  if (code === SQLITE_OK) return db;
  const message = c.sqlite3_errmsg(db);
  c.sqlite3_close_v2(db);
  throw new Error(message);
}

const db = open(":memory:");
const setUp = `create table moons (name, planet, radius);
  insert into moons values ('Io', 'Jupiter', 1822), ('Amalthée', 'Jupiter', 84), ('Titan', 'Saturn', 2575),
    ('Métis', 'Jupiter', 22)`;
if (c.sqlite3_exec(db, setUp, null, null, null) !== SQLITE_OK) throw new Error(c.sqlite3_errmsg(db));

const query = "select name, radius from moons where planet = ? and radius > ? order by radius";
const [, statement] = c.sqlite3_prepare_v2(db, query, -1, null);
if (statement === undefined) throw new Error(c.sqlite3_errmsg(db));
const planet = new TextEncoder().encode("Jupiter");
c.sqlite3_bind_text(statement, 1, planet, planet.length, SQLITE_TRANSIENT);
c.sqlite3_bind_int(statement, 2, 50);
while (c.sqlite3_step(statement) === SQLITE_ROW)
  console.log(`${c.sqlite3_column_text(statement, 0)}|${c.sqlite3_column_int(statement, 1)}`);
c.sqlite3_finalize(statement);

c.sqlite3_exec(
  db,
  "select planet, count(*) from moons group by planet",
  (_context, _count, values) => {
    // SAFETY: SQLite wrote these strings, and keeps them until the callback returns.
    console.log(values?.map((text) => text?.unsafeLoad().read()).join("|"));
    return SQLITE_OK;
  },
  null,
  null,
);
c.sqlite3_close_v2(db);

try {
  open("/no/such/folder/moons.db");
} catch (error) {
  console.log(`${error}`);
}
