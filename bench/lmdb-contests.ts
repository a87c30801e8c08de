// LMDB's put and get of Buffers, each as its library teaches it. They need LMDB's library.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import koffi from "koffi";
import { func, nativeLibrary, out, ref } from "../dist/ffi.js";
import * as m from "../dist/index.js";
import { contest } from "./call-contests.js";
import type { Contest } from "./compare.js";
import type { Shape } from "./shapes.js";

const LIBRARY = "liblmdb.so.0";
const { handle, pointer, usize } = m.x86_64;
const [Env, Txn] = [handle("MDB_env"), handle("MDB_txn")];
const Val = m.struct({ mv_size: usize, mv_data: m.option(pointer(m.u8, { count: "mv_size" })) });

/** A write transaction that stays open, on an empty database. */
function opened() {
  const ours = nativeLibrary(koffi, LIBRARY).bind({
    mdb_env_create: func([out(Env)], m.i32),
    mdb_env_open: func([Env, ref(m.cstring()), m.u32, m.u32], m.i32),
    mdb_txn_begin: func([Env, Txn, m.u32, out(Txn)], m.i32),
    mdb_dbi_open: func([Txn, ref(m.cstring(), { nullable: true }), m.u32, out(m.u32)], m.i32),
    mdb_put: func([Txn, m.u32, ref(Val), ref(Val), m.u32], m.i32),
    mdb_get: func([Txn, m.u32, ref(Val), out(Val)], m.i32, { ok: (code) => code === 0 }),
  });
  const raw = koffi.load(LIBRARY);
  const val = koffi.pointer(koffi.struct({ mv_size: "size_t", mv_data: "void *" }));
  const theirs = {
    mdb_put: raw.func("mdb_put", "int", ["void *", "uint32_t", val, val, "uint32_t"]),
    mdb_get: raw.func("mdb_get", "int", ["void *", "uint32_t", val, koffi.out(val)]),
  };
  const folder = mkdtempSync(join(tmpdir(), "maybe-uninit-bench-"));
  process.on("exit", () => rmSync(folder, { recursive: true }));
  const [, env] = ours.mdb_env_create();
  ours.mdb_env_open(env, folder, 0, 0o600);
  const [, txn] = ours.mdb_txn_begin(env, null, 0);
  const [, dbi] = ours.mdb_dbi_open(txn, null, 0);
  const keys = Array.from({ length: 1000 }, (_, index) => Buffer.from(`key ${index}`));
  const records = keys.map((_, index) => Buffer.alloc(32, index));
  return { koffi, ours, theirs, txn, dbi, keys, records };
}

const KEY = "{ mv_size: keys[i].length, mv_data: keys[i] }";
const PUT = `mdb_put(txn, dbi, ${KEY}, { mv_size: records[i].length, mv_data: records[i] }, 0)`;

export const put = (shape: Shape): Contest =>
  contest(shape, opened(), {
    koffi: `sum += theirs.${PUT} === 0;`,
    "maybe-uninit": `sum += ours.${PUT} === 0;`,
  });

export function get(shape: Shape): Contest {
  const scope = opened();
  contest(shape, scope, { fill: `theirs.${PUT};` }).contenders.fill!();
  return contest(shape, scope, {
    koffi: `const data = {}; theirs.mdb_get(txn, dbi, ${KEY}, data); sum += koffi.decode(data.mv_data, "uint8_t", data.mv_size)[31];`,
    "maybe-uninit": `const [, data] = ours.mdb_get(txn, dbi, ${KEY}); sum += data.mv_data.unsafeLoad(data.mv_size).bytes().slice()[31];`,
  });
}
