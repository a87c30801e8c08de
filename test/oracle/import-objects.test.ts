// The notes on objects, against a library that gcc builds and that records what it destroys.
import { join } from "node:path";
import { expect, test } from "vitest";
import { commandLine } from "../cli/command-line.js";
import { expectCompileErrors, runAnnotated } from "../support/annotated.js";
import { compile, NODE_OPTIONS } from "../support/compile.js";
import { ROOT } from "../support/examples.js";
import { run, scratchDirectory } from "./compilers.js";
import { errorsInProject, headerWith, imported, notesWith, projectWith } from "./import.js";

const [HEADER, SOURCE] = ["h", "c"].map((suffix) => join(ROOT, `test/oracle/import-objects.${suffix}`));
const withNotes = (notes: object) => [HEADER, "--functions", "--notes", notesWith(notes)];

const STORE = { store: { drop: "store_close" } };
const NOTES = {
  store: { drop: "store_close", threadSafe: true },
  store_open: { ok: 0, throws: "reason" },
  "store_open.name": { kept: "made" },
  "store_open.made": { out: true, owned: true },
  "store_is_null.self": { nullable: true },
  "entry.data": { bytes: true, count: "size" },
  store_get: { ok: 0, throws: true },
  "store_get.entry": { out: true, kept: "self" },
  "store_watch.watcher": { kept: 0 },
  "store_adopt.cursor": { owned: true },
  cursor: { drop: "cursor_free" },
  cursor_new: { ok: "!=0", throws: true },
  "cursor_new.return": { owned: true, kept: "from" },

  EASY: { drop: "easy_free" },
  MULTI: { resource: true },
  "easy_new.return": { owned: true },
  "multi_new.return": { drop: "multi_free", nullable: true },
  token: { drop: "token_free" },
  "token_new.made": { out: true, owned: true },
  frame_ref: { drop: "frame_free" },
  "frame_new.return": { owned: true },

  codec: { drop: "codec_pack_end" },
  "codec_*pack": { ok: 0, throws: true },
  "codec_pack.self": { out: true },
  "codec_unpack.self": { out: true, drop: "codec_unpack_end" },

  "text_copy.return": { drop: "release" },
  "text_make.made": { out: true, drop: "release_text" },
  "number_in.end": { out: true, const: true },
  "numbers_make.made": { out: true, const: true, count: "count", drop: "release" },
  "numbers_make.count": { out: true },
  "word.return": { text: true },
  "first_byte.bytes": { bytes: true },
};

const CALLS = `
  const failureOf = (call: () => unknown) => { try { call(); } catch (error) { return error instanceof CallError && error.message; } };
  String(failureOf(() => c.store_open(""))).includes("it has no name"); // => true
  const opened: Owned<resources["store"]> = c.store_open("moons");
  c.text_copy("other"); // => 'other'
  [c.store_name(opened), c.store_is_null(null), c.destroyed()]; // => [ 'moons', 1, 'r' ]
  c.store_name(null); // compile error: a live store; throws invalid-value
  c.store_watch(opened, (given) => c.store_name(given)!.length);
  c.store_notify(opened); // => 5
  const { data } = c.store_get(opened);
  data!.read(); // => 109

  String(failureOf(() => c.cursor_new(opened, 1))).includes("cursor_new"); // => true
  const [inner, given] = [c.cursor_new(opened, 0), c.cursor_new(opened, 0)];
  c.store_close(c.cursor_store(inner)); // compile error: store; throws invalid-value
  c.store_adopt(opened, given);
  c.cursor_store(given); // throws use-after-free
  [c.store_close(opened), opened.drop(), c.destroyed()]; // => [ 0, undefined, 'cs' ]
  data!.read(); // throws use-after-free

  const [easy, multi, [, made]] = [c.easy_new(), c.multi_new()!, c.token_new()];
  c.easy_free(multi); // compile error: EASY; throws invalid-value
  [easy.drop(), c.multi_free(multi), multi.drop(), made.drop(), c.destroyed()].at(-1); // => 'emt'

  const [first, second] = [c.frame_new(3), c.frame_new(4)];
  first.place.read("width"); // => 3
  [first.drop(), c.frame_free(second), second.drop(), c.destroyed()]; // => [ undefined, [ null ], undefined, 'ff' ]

  const [packer, unpacker] = [c.codec_pack(9), c.codec_unpack()];
  packer.place.read("level"); // => 9
  c.codec_pack_end(m.zeroed(codec)); // compile error: codec; throws invalid-value
  [unpacker.drop(), packer.drop(), c.destroyed()].at(-1); // => 'up'

  [c.text_make(), c.numbers_make(), c.destroyed()]; // => [ [ 'made' ], [ [ 0, 5 ], 2n ], 'xr' ]
  [c.number_in("12 moons"), c.word(), c.first_byte([7])]; // => [ [ 12n, ' moons' ], 'word', 7 ]`;

test("each note on objects changes a call as it says", async () => {
  const file = join(scratchDirectory(), "libobjects.so");
  run("gcc", ["-shared", "-fPIC", SOURCE, "-o", file]);
  const { text, stderr } = await imported(...withNotes(NOTES));
  expect(stderr).toBe("");
  expect(text).toContain('store: resource(store, { drop: "store_close", threadSafe: true })');
  const program = `import koffi from "koffi";\nimport { CallError, nativeLibrary, type Owned } from "maybe-uninit/ffi";
    import * as m from "maybe-uninit";\n${text}
    const c = nativeLibrary(koffi, ${JSON.stringify(file)}).bind(functions);${CALLS}`;
  expectCompileErrors(program, compile(program, NODE_OPTIONS));
  await runAnnotated(program);
  const project = projectWith({ "module.ts": text }, { isolatedDeclarations: true, declaration: true });
  expect(await errorsInProject(project)).toEqual([]);
});

test("a destructor need not be imported, and goes by its symbol", async () => {
  const header = headerWith(
    'struct db *db_new(void); void db_free(struct db *) __asm__("db_free2"); enum { resources, owned };',
  );
  const notes = notesWith({ db: { drop: "db_free" }, "db_new.return": { owned: true } });
  const { text } = await imported(header, "--functions", "--only", "new|resources|owned", "--notes", notes);
  expect(text).toContain('db: resource(x86_64.handle("db"), { drop: "db_free2" })');
  expect(text).toContain("db_new: func([], owned_(resources_.db))");
  expect(text).not.toContain("db_free:");
});

test("a header from -include may declare the function that frees", async () => {
  const args = [
    headerWith("char *name(void);"),
    "--functions",
    "--notes",
    notesWith({ "name.return": { drop: "free" } }),
  ];
  expect((await commandLine(["import", ...args])).stderr).toContain(
    "drop names free, which is no function of the headers",
  );
  expect((await imported(...args, "--", "-include", "stdlib.h")).text).toContain('drop: "free"');
});

test("a resource with a destructor and no owned object gets a warning", async () => {
  expect((await imported(...withNotes(STORE))).stderr).toContain("store: no function gives an owned one");
});

test("a key for functions passes over the types that it matches", async () => {
  expect((await imported(...withNotes({ "codec*": { ok: 0 } }))).stderr).toBe("");
});

test.each([
  [{ store: { drop: "store_end" } }, "drop names store_end, which is no function of the headers"],
  [{ store: { drop: "cursor_free" } }, "cursor_free takes no store"],
  [{ EASY: { drop: "multi_free" } }, "multi_free takes no EASY"],
  [{ store: { drop: "store_get" } }, "a destructor takes one parameter, and store_get takes 2"],
  [{ size_t: { resource: true } }, "it is no struct"],
  [{ store: { threadSafe: true } }, "it needs the note resource or drop"],
  [{ "store_name.self": { owned: true } }, "it is no object"],
  [{ "entry.data": { kept: true } }, "it is no parameter and no result"],
  [{ ...STORE, "store_open.made": { owned: true } }, "needs the note out or inOut"],
  [{ ...STORE, "store_name.self": { out: true } }, "it is an object of the resource store"],
  [{ ...STORE, "store_name.self": { drop: "store_close" } }, "C does not give it"],
  [{ ...STORE, "store_name.self": { nonNull: true, nullable: true } }, "it also has the note nonNull"],
  [{ ...STORE, "store_name.return": { kept: true } }, "kept must name the object that it lives in"],
  [{ ...STORE, "store_name.self": { kept: "self" } }, "it would hold itself"],
  [{ ...STORE, "store_open.name": { kept: "return" } }, "its holder, return, is no object"],
  [{ ...STORE, "store_open.name": { kept: "db" } }, 'the function has no parameter "db"'],
  [{ "frame_new.return": { drop: "release" } }, "needs the note const to be copied"],
  [{ store_open: { throws: true } }, "give it the note ok"],
  [{ store_open: { ok: 0, throws: "strerror" } }, "throws names strerror, which is no function of the headers"],
  [{ store_open: { ok: 0, throws: "store_name" } }, "store_name must take its result, or nothing"],
  [{ store_open: { ok: 0, throws: "frame_new" } }, "frame_new gives no text"],
])("a wrong note fails with its key, its line and the reason: %j", async (notes, reason) => {
  const { code, stderr } = await commandLine(["import", ...withNotes(notes)]);
  expect([code, stderr]).toEqual([1, expect.stringContaining(reason)]);
  expect(stderr).toContain(`notes.json:1: "${Object.keys(notes).at(-1)}": `);
});
