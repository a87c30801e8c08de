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
    const stream = heap.zeroed(z_stream);
    c.deflateInit2_(stream, 6, Z_DEFLATED, 15, 8, 0, ZLIB_VERSION, m.sizeOf(z_stream)); // => 0

    c.deflate(heap.zeroed(m.struct({ avail_in: m.u32 })), Z_FINISH); // compile error: avail_in; throws invalid-value
    const { opaque, ...rest } = stream.read();
    const fresh = heap.uninit(z_stream).assign(rest);
    c.deflate(fresh, Z_FINISH); // compile error: Partial<z_stream; throws uninit-read
    c.deflate(fresh.write("opaque", opaque), Z_FINISH); // => -2

    const [input, output] = [heap.zeroed(m.array(m.u8, 4)), heap.uninit(m.array(m.u8, 64))];
    stream.assign({ next_in: input, avail_in: 64, next_out: output, avail_out: 64 });
    c.deflate(stream, Z_FINISH); // throws out-of-bounds
    c.deflate(stream.assign({ avail_in: 4, avail_out: 65 }), Z_FINISH); // throws out-of-bounds
    stream.read("total_in"); // => 0n
    c.deflate(stream.write("avail_out", 64), Z_FINISH); // => 1
    stream.read("total_in"); // => 4n
    c.deflateEnd(stream); // => 0`,

  "sqlite/native": `
    const c = nativeLibrary(koffi, "libsqlite3.so.0").bind(functions);
    const [, db] = c.sqlite3_open_v2(":memory:", SQLITE_OPEN_READWRITE, null);
    const [, statement] = c.sqlite3_prepare_v2(db, "select ?", -1, null);

    c.sqlite3_step(statement); // compile error: | undefined
    c.sqlite3_prepare_v2(db, "selcet", -1, null); // => [ 1, undefined ]
    if (statement === undefined) throw new Error(c.sqlite3_errmsg(db));

    c.sqlite3_step(db); // compile error: HandleValue<"sqlite3", bigint>
    c.sqlite3_errmsg(statement); // compile error: HandleValue<"sqlite3_stmt", bigint>

    c.sqlite3_bind_text(statement, 1, "Titan", 5, SQLITE_TRANSIENT); // => 0
    c.sqlite3_bind_text(statement, 1, "Io", 64, SQLITE_TRANSIENT); // throws out-of-bounds
    c.sqlite3_step(statement); // => 100
    c.sqlite3_column_text(statement, 0); // => 'Titan'`,

  "libgit2/git2": `
    const library = nativeLibrary(koffi, "libgit2.so.1.5");
    const [c, heap] = [library.bind(functions), library.arena()];
    c.git_libgit2_init();
    const [, repository] = c.git_repository_open(${JSON.stringify(REPOSITORY)});
    const [, options] = c.git_status_options_init(GIT_STATUS_OPTIONS_VERSION);

    c.git_repository_free(repository); // compile error: | undefined
    options.flags = 0; // compile error: possibly 'undefined'
    c.git_status_options_init(99); // => [ -1, undefined ]
    if (repository === undefined || !options) throw new Error("libgit2 failed");

    c.git_status_list_new(repository, heap.zeroed(git_strarray)); // compile error: git_strarray; throws invalid-value
    const { flags, ...rest } = options;
    c.git_status_list_new(repository, rest); // compile error: is not assignable; throws invalid-value
    c.git_status_list_entrycount(repository); // compile error: HandleValue<"git_repository", bigint>

    const strings = heap.init(m.array(m.option(m.x86_64.pointer(m.cstring())), 1), [heap.string("absent")]);
    c.git_status_list_new(repository, { ...rest, flags, pathspec: { strings, count: 2n } }); // throws out-of-bounds
    const [, list] = c.git_status_list_new(repository, { ...rest, flags, pathspec: { strings, count: 1n } });
    list && c.git_status_list_entrycount(list); // => 0n`,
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
