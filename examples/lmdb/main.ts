// Stores each argument `key=value` in an LMDB database, and then lists all that it has. This wrote the module:
//
//   npx maybe-uninit import lmdb.h --target x86_64-linux-gnu --functions --notes lmdb.notes.json --no-comments \
//     --only '^mdb_(env_(create|open)|txn_(begin|commit)|dbi_open|put|cursor_(open|get)|strerror)$' \
//     --only '^MDB_(NOSUBDIR|RDONLY|NOTFOUND)$' -o lmdb.generated.ts
import koffi from "koffi";
import { memoryOver, u8, type Value } from "maybe-uninit";
import { nativeLibrary } from "maybe-uninit/ffi";
import { functions, MDB_NEXT, MDB_NOSUBDIR, MDB_NOTFOUND, MDB_RDONLY, type MDB_val } from "./lmdb.generated.js";

const c = nativeLibrary(koffi, "liblmdb.so.0").bind(functions);
const [file = "example.mdb", ...pairs] = process.argv.slice(2);

function valOf(text: string) {
  const bytes = Buffer.from(text);
  return { mv_size: bytes.length, mv_data: bytes };
}

function textOf({ mv_size, mv_data }: Value<MDB_val>): string {
  const bytes = Buffer.alloc(Number(mv_size));
  mv_data?.copyTo(memoryOver(bytes).ptr(u8), mv_size);
  return bytes.toString();
}

using env = c.mdb_env_create();
c.mdb_env_open(env, file, MDB_NOSUBDIR, 0o644);

// If anything throws before the commit, `using` aborts the transaction.
using writing = c.mdb_txn_begin(env, null, 0);
const table = c.mdb_dbi_open(writing, null, 0);
for (const pair of pairs) {
  const [key = "", ...value] = pair.split("=");
  c.mdb_put(writing, table, valOf(key), valOf(value.join("=")), 0);
}
c.mdb_txn_commit(writing);

using reading = c.mdb_txn_begin(env, null, MDB_RDONLY);
using cursor = c.mdb_cursor_open(reading, table);
for (;;) {
  const [code, key, value] = c.mdb_cursor_get(cursor, MDB_NEXT);
  if (code === MDB_NOTFOUND) break;
  if (!key) throw new Error(c.mdb_strerror(code));
  console.log(`${textOf(key)}=${textOf(value)}`);
}
