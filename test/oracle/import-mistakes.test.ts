// The usual mistakes with a C library, on the examples' modules. Each stands beside the call that is right.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, test } from "vitest";
import { expectCompileErrors, runAnnotated } from "../support/annotated.js";
import { compileAll, NODE_OPTIONS } from "../support/compile.js";
import { ROOT } from "../support/examples.js";
import { run } from "./compilers.js";

const REPOSITORY = mkdtempSync(join(tmpdir(), "maybe-uninit-"));
beforeAll(() => void run("git", ["init", REPOSITORY]));
afterAll(() => rmSync(REPOSITORY, { recursive: true }));

const PRELUDE = `
import koffi from "koffi";
import * as m from "maybe-uninit";
import { nativeLibrary } from "maybe-uninit/ffi";`;

const MISTAKES = {
  "zlib/zlib": `
    const library = nativeLibrary(koffi, "libz.so.1", { deep: true });
    const [c, heap] = [library.bind(functions), library.arena()];
    const stream = c.deflateInit2_(6, Z_DEFLATED, 15, 8, 0, ZLIB_VERSION, m.sizeOf(z_stream));
    c.deflate(heap.zeroed(z_stream), Z_FINISH); // compile error: a live z_stream; throws invalid-value

    const [input, output] = [heap.zeroed(m.array(m.u8, 4)), heap.uninit(m.array(m.u8, 64))];
    stream.place.assign({ next_in: input, avail_in: 64, next_out: output, avail_out: 64 });
    c.deflate(stream, Z_FINISH); // throws out-of-bounds
    stream.place.assign({ avail_in: 4, avail_out: 65 });
    c.deflate(stream, Z_FINISH); // throws out-of-bounds
    stream.place.write("avail_out", 64).read("total_in"); // => 0n
    c.deflate(stream, Z_FINISH); // => 1
    stream.place.read("total_in"); // => 4n
    stream.place.write("next_out", output);
    heap.free(output);
    c.deflate(stream, Z_FINISH); // throws use-after-free
    stream.drop();`,

  "sqlite/sqlite": `
    const { functions, SQLITE_OPEN_READWRITE } = forTarget("x86_64-linux-gnu");
    const c = nativeLibrary(koffi, "libsqlite3.so.0").bind(functions);
    const [, db] = c.sqlite3_open_v2(":memory:", SQLITE_OPEN_READWRITE, null);
    const statement = c.sqlite3_prepare_v2(db, "select ?", -1, null);

    c.sqlite3_step(db); // compile error: sqlite3_stmt; throws invalid-value
    c.sqlite3_step(null); // compile error: a live sqlite3_stmt; throws invalid-value
    c.sqlite3_bind_text(statement, 1, "Titan", 5, null); // => 0
    c.sqlite3_bind_text(statement, 1, "Io", 64, null); // throws out-of-bounds
    c.sqlite3_exec(db, "select 'another text'", null, null, null);
    c.sqlite3_step(statement); // => 100
    c.sqlite3_column_text(statement, 0); // => 'Titan'
    db.drop();
    c.sqlite3_step(statement); // throws use-after-free`,

  "libgit2/git2": `
    const library = nativeLibrary(koffi, "libgit2.so.1.5");
    const [c, heap] = [library.bind(functions), library.arena()];
    c.git_libgit2_init();
    const repository = c.git_repository_open(${JSON.stringify(REPOSITORY)});
    const { flags, ...rest } = c.git_status_options_init(GIT_STATUS_OPTIONS_VERSION);

    c.git_status_list_new(repository, heap.zeroed(git_strarray)); // compile error: git_strarray; throws invalid-value
    c.git_status_list_new(repository, rest); // compile error: is not assignable; throws invalid-value
    c.git_status_list_entrycount(repository); // compile error: git_status_list; throws invalid-value

    const strings = heap.init(m.array(m.option(m.x86_64.pointer(m.cstring())), 1), [heap.string("absent")]);
    c.git_status_list_new(repository, { ...rest, flags, pathspec: { strings, count: 2n } }); // throws out-of-bounds
    const list = c.git_status_list_new(repository, { ...rest, flags, pathspec: { strings, count: 1n } });
    c.git_status_list_entrycount(list); // => 0n
    repository.drop();
    c.git_status_list_entrycount(list); // throws use-after-free`,

  "lmdb/lmdb": `
    const c = nativeLibrary(koffi, "liblmdb.so.0").bind(functions);
    const env = c.mdb_env_create();
    c.mdb_env_open(env, ${JSON.stringify(REPOSITORY)}, 0, 0o600);
    const txn = c.mdb_txn_begin(env, null, 0);
    const [table, val] = [c.mdb_dbi_open(txn, null, 0), { mv_size: 1, mv_data: Uint8Array.of(7) }];
    c.mdb_put(txn, table, val, { ...val, mv_size: 2 }, 0); // throws out-of-bounds
    c.mdb_put(txn, table, val, val, 0); // => 0

    const [, key] = c.mdb_cursor_get(c.mdb_cursor_open(txn, table), MDB_FIRST);
    key?.mv_data?.read(); // => 7
    c.mdb_txn_commit(txn); // => 0
    key?.mv_data?.read(); // throws use-after-free
    c.mdb_txn_commit(txn); // throws use-after-free
    env.drop();`,

  "libyaml/yaml": `
    const c = nativeLibrary(koffi, "libyaml-0.so.2").bind(functions);
    const document = c.yaml_document_initialize(null, null, null, 1, 1);
    c.yaml_document_add_mapping(m.zeroed(yaml_document_t), null, 0); // compile error: a live yaml_document; throws invalid-value
    c.yaml_document_add_mapping(document, null, 0); // => 1
    document.drop();`,
};

const programs = Object.fromEntries(
  Object.entries(MISTAKES).map(([module, mistakes]) => [
    module.split("/")[0],
    PRELUDE + readFileSync(join(ROOT, `examples/${module}.generated.ts`), "utf8") + mistakes,
  ]),
);
const errors = compileAll(programs, NODE_OPTIONS);

test.each(Object.keys(programs))("mistakes with %s are refused", async (name) => {
  expectCompileErrors(programs[name], errors[name]);
  await runAnnotated(programs[name]);
});
