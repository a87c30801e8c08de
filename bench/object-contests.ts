// What an object costs beside a bare handle, and what a call costs that waits or goes through a pointer. They need SQLite's library.
import assert from "node:assert/strict";
import koffi from "koffi";
import { func, kept, nativeLibrary, out, owned, ref, resource } from "../dist/ffi.js";
import * as m from "../dist/index.js";
import { contest } from "./call-contests.js";
import type { Contest } from "./compare.js";
import type { Shape } from "./shapes.js";

const { handle, ptr } = m.x86_64;
const [DbHandle, StatementHandle] = [handle("sqlite3"), handle("sqlite3_stmt")];
const Db = resource(DbHandle, { drop: "sqlite3_close_v2" });
const Statement = resource(StatementHandle, { drop: "sqlite3_finalize" });
const Text = ref(m.cstring());
const ok = (code: number): boolean => code === 0;

function sqlite() {
  const lib = nativeLibrary(koffi, "libsqlite3.so.0");
  const bare = lib.bind({
    sqlite3_open: func([Text, out(DbHandle)], m.i32),
    sqlite3_changes: func([DbHandle], m.i32),
    sqlite3_prepare_v2: func([DbHandle, Text, m.i32, out(StatementHandle), ptr], m.i32, { ok }),
    sqlite3_finalize: func([StatementHandle], m.i32),
  });
  const ours = lib.bind({
    sqlite3_open: func([Text, out(owned(Db))], m.i32),
    sqlite3_changes: func([Db], m.i32),
    sqlite3_prepare_v2: func([Db, Text, m.i32, out(kept(owned(Statement), { by: "0" })), ptr], m.i32, {
      ok,
      throws: "sqlite3_errstr",
    }),
  });
  const [, db] = ours.sqlite3_open(":memory:");
  process.on("exit", () => db.drop());
  return { bare, ours, db, address: bare.sqlite3_open(":memory:")[1] };
}

export const objectCall = (shape: Shape): Contest =>
  contest(shape, sqlite(), {
    "a handle": "sum += bare.sqlite3_changes(address);",
    "an object": "sum += ours.sqlite3_changes(db);",
  });

export const statement = (shape: Shape): Contest =>
  contest(shape, sqlite(), {
    handles: `const [, made] = bare.sqlite3_prepare_v2(address, "select 1", -1, 0); sum += !!made; bare.sqlite3_finalize(made);`,
    objects: `const made = ours.sqlite3_prepare_v2(db, "select 1", -1, 0); sum += !!made; made.drop();`,
  });

export function throughPointer(shape: Shape): Contest {
  const lib = nativeLibrary(koffi, "libc.so.6");
  const abs = func([m.i32], m.i32);
  const scope = { bound: lib.bind({ abs }).abs, pointed: lib.functionAt(abs, lib.symbol("abs")!) };
  return contest(shape, scope, { bind: "sum += bound(-i | 0);", functionAt: "sum += pointed(-i | 0);" });
}

/** One call after another, each with a short string. */
export function waiting(): Contest {
  const items = 100;
  const theirs = koffi.load("libc.so.6").func("atoi", "int", ["const char *"]);
  const ours = nativeLibrary(koffi, "libc.so.6").bindAsync({ atoi: func([Text], m.i32) }).atoi;
  const repeating = (call: (text: string) => Promise<number>) => async (): Promise<void> => {
    for (let index = 0; index < items; index++) assert.equal(await call(`${index}`), index);
  };
  const byKoffi = (text: string) =>
    new Promise<number>((resolve) => theirs.async(text, (_: unknown, value: number) => resolve(value)));
  return {
    items,
    contenders: { koffi: repeating(byKoffi), "maybe-uninit": repeating(ours) },
    verify: (run) => void run(),
  };
}
