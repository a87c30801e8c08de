// The binding. It is written once, and does not know which library it is given.
import { blob } from "maybe-uninit";
import type { Borrowed, Library } from "maybe-uninit/ffi";
import { forTarget, type resources } from "./sqlite.generated.js";

export type Value = bigint | number | string | Uint8Array | null;
export type Row = Record<string, Value>;

export interface Database {
  /** Runs one statement, with a value for each `?`, and gives its rows. An integer is a `bigint`. */
  query(sql: string, ...values: Value[]): Row[];
  close(): void;
}

type Statement = Borrowed<resources["sqlite3_stmt"]>;

export function bindSqlite(lib: Library) {
  const sqlite = forTarget(lib.target);
  const c = lib.bind(sqlite.functions);

  function bind(statement: Statement, index: number, value: Value): number {
    const copy = sqlite.SQLITE_TRANSIENT;
    if (value === null) return c.sqlite3_bind_null(statement, index);
    if (typeof value === "bigint") return c.sqlite3_bind_int64(statement, index, value);
    if (typeof value === "number") return c.sqlite3_bind_double(statement, index, value);
    if (typeof value === "string") return c.sqlite3_bind_text(statement, index, value, -1, copy);
    // An empty array may have no address, which SQLite would store as NULL.
    return c.sqlite3_bind_blob(statement, index, value.length > 0 ? value : new Uint8Array(1), value.length, copy);
  }

  function bytesIn(statement: Statement, column: number): Uint8Array {
    using heap = lib.arena();
    const address = c.sqlite3_column_blob(statement, column);
    const bytes = heap.ptr(blob(c.sqlite3_column_bytes(statement, column)), address);
    // SAFETY: SQLite wrote that many bytes there, and keeps them until the next step.
    return bytes?.unsafeLoad().read() ?? new Uint8Array();
  }

  function valueIn(statement: Statement, column: number): Value {
    switch (c.sqlite3_column_type(statement, column)) {
      case sqlite.SQLITE_INTEGER:
        return c.sqlite3_column_int64(statement, column);
      case sqlite.SQLITE_FLOAT:
        return c.sqlite3_column_double(statement, column);
      case sqlite.SQLITE_TEXT:
        return c.sqlite3_column_text(statement, column);
      case sqlite.SQLITE_BLOB:
        return bytesIn(statement, column);
      default:
        return null;
    }
  }

  function rowOf(statement: Statement): Row {
    const columns = Array.from({ length: c.sqlite3_column_count(statement) }, (_, column) => column);
    return Object.fromEntries(columns.map((at) => [c.sqlite3_column_name(statement, at), valueIn(statement, at)]));
  }

  function open(path: string): Database {
    const [code, db] = c.sqlite3_open_v2(path, sqlite.SQLITE_OPEN_READWRITE | sqlite.SQLITE_OPEN_CREATE, null);
    const failure = () => new Error(c.sqlite3_errmsg(db));
    if (code !== sqlite.SQLITE_OK) {
      const error = failure();
      db.drop();
      throw error;
    }

    function query(sql: string, ...values: Value[]): Row[] {
      const [, prepared, rest] = c.sqlite3_prepare_v2(db, sql, -1);
      if (prepared === undefined) throw failure();
      using statement = prepared;
      if (!statement || rest?.trim()) throw new Error("expected one statement");
      for (const [index, value] of values.entries())
        if (bind(statement, index + 1, value) !== sqlite.SQLITE_OK) throw failure();
      const rows: Row[] = [];
      let step;
      while ((step = c.sqlite3_step(statement)) === sqlite.SQLITE_ROW) rows.push(rowOf(statement));
      if (step !== sqlite.SQLITE_DONE) throw failure();
      return rows;
    }
    return { query, close: () => db.drop() };
  }

  return { target: lib.target, open, c };
}
