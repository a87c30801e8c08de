// The notes on functions, against a library that gcc builds.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { commandLine } from "../cli/command-line.js";
import { expectCompileErrors, runAnnotated } from "../support/annotated.js";
import { compile, NODE_OPTIONS } from "../support/compile.js";
import { ROOT } from "../support/examples.js";
import { run, scratchDirectory } from "./compilers.js";
import { headerWith, imported, notesWith } from "./import.js";

const [HEADER, SOURCE] = ["h", "c"].map((suffix) => join(ROOT, `test/oracle/import-calls.${suffix}`));
const withNotes = (notes: object) => [HEADER, "--functions", "--notes", notesWith(notes)];

const NOTES = {
  "sum.values": { count: "count" },
  "divide.quotient": { out: true },
  "divide.3": { out: true },
  parse: { ok: 1 },
  "parse.text": { nonNull: true },
  "parse.value": { out: true },
  copy_name: { ok: ">=0" },
  "copy_name.name": { room: true, count: "size" },
  "copy_name.size": { inOut: true },
  "fill.target": { room: true, count: "size" },
  "last_byte.data": { bytes: true, count: 1 },
  "make_pair.pair": { out: true },
  "label.text": { out: true },
  "greeting.return": { text: true, nonNull: true },
  "squares.return": { count: "count" },
  "each_row.visit.1": { count: 2, nonNull: true },
  counter_open: { ok: "!=0" },
  "counter_*.error": { out: true },
  "counter_close.self": { inOut: true },
  "counter_next.self": { nonNull: true },

  "span.data": { count: "size", const: true },
  "span_last.span": { const: true },
  "text_size.text": { const: true },
  "origin.return": { const: true, nonNull: true },
  "with_origin.visit.*": { const: true, nonNull: true },
  "with_origin.visit.1": { length: 2 },
  "key_*.key": { length: "KEY_BYTES" },
  "key_make.key": { out: true },
  "code_*.code": { length: 3 },
  "code_make.code": { out: true },
  "corners.return": { length: "CORNERS" },
  "tree.children": { length: "CORNERS" },
  "tree.code": { length: 3 },
  "latin.return": { lossy: true },
  "with_latin.visit.0": { lossy: true, nonNull: true },
  "clear_text.size": { inOut: true },

  "clear_items.items": { room: true, count: "size*nmemb" },
  "get_*.0": { out: true },
  "get_*.return": { count: 0 },
  "with_items.visit.0": { const: true, nonNull: true, count: "1 * 2" },
  "pull.read.0": { room: true, nonNull: true, count: 1 },
  "pull_bytes.read.0": { room: true, count: "1*2" },
};

const CALLS = `
  const [c, heap] = [library.bind(functions), library.arena()];
  c.sum([1, 2, 3], 3); // => 6
  c.sum(Int32Array.of(1, 2), 3); // throws out-of-bounds
  c.mirror({ x: 1, y: 2 }); // => { x: 2, y: 1 }
  c.divide(7, 2); // => [ 3, 1 ]
  [c.parse("12"), c.parse("no")]; // => [ [ true, 12n ], [ false, undefined ] ]
  c.parse(null); // compile error: 'null'; throws invalid-value

  const name = Buffer.alloc(6, "-");
  [c.copy_name(name, 6), c.copy_name(name, 3), name.toString()]; // => [ [ 0, 4n ], [ -1, undefined ], 'moon--' ]
  c.copy_name(name, 7); // throws out-of-bounds
  c.fill(heap.uninit(point), 8, 0); // => undefined
  c.fill(heap.uninit(point), 9, 0); // throws out-of-bounds
  c.last_byte(Uint8Array.of(0, 255), 2); // => 255
  c.last_byte(Uint8Array.of(0, 255), 3); // throws out-of-bounds

  [c.make_pair(), c.label()]; // => [ [ [ 1, 2 ] ], [ 'Io' ] ]
  const pair = Int32Array.of(1, 2);
  [c.swap_pair(pair), ...pair]; // => [ undefined, 2, 1 ]
  c.swap_pair(Int32Array.of(1)); // throws out-of-bounds

  c.greeting().length; // => 5
  [c.squares(3), c.squares(5)]; // => [ [ 0, 1, 4 ], null ]
  c.each_row((name, cells) => (name === "squares" ? cells.reduce((a, b) => a + b) : -1)); // => 5

  c.counter_open(-1); // => [ 0n, undefined ]
  const [handle] = c.counter_open(4);
  [c.counter_next(handle), c.counter_next(handle), c.counter_close(handle)]; // => [ 4, 5, [ 0n ] ]

  const data = heap.init(m.array(m.u8, 2), [7, 8]);
  c.span_last({ size: 2n, data }); // => 8
  c.span_last({ size: 3n, data }); // throws out-of-bounds
  [c.text_size("moon"), c.origin()]; // => [ 4, { x: 1, y: 2 } ]
  c.with_origin((at, pair) => at.y + pair[1]); // => 8

  [c.key_last([1, 2, 3, 4]), c.key_last(Uint8Array.of(1, 2, 3, 4)), c.key_make()]; // => [ 4, 4, [ [ 9, 9, 9, 9 ] ] ]
  c.key_last(Uint8Array.of(1, 2, 3)); // throws invalid-value
  c.key_clear(new Uint8Array(4)); // => undefined
  c.key_clear(new Uint8Array(3)); // throws out-of-bounds
  [c.code_make(), c.code_last("EUR"), c.code_last("E")]; // => [ [ 'EUR' ], 82, 0 ]
  c.corners(); // => [ { x: 1, y: 2 }, { x: 3, y: 4 } ]
  const leaf = { value: 3, children: null, code: heap.init(m.cstring(3), "EUR") };
  c.children_sum({ ...leaf, children: heap.init(m.array(tree, 2), [leaf, leaf]) }); // => 6
  c.children_sum({ ...leaf, children: heap.init(tree, leaf) }); // compile error: tree; throws invalid-value
  [c.latin(), c.with_latin((text) => text.charCodeAt(3))]; // => [ 'caf\ufffd', 65533 ]

  const [long, wide] = [Buffer.alloc(32), new Uint32Array(2)];
  [c.fill_name(long), c.fill_wide(wide), long[31], wide[1]]; // => [ undefined, undefined, 120, 120 ]
  c.fill_name(Buffer.alloc(31)); // throws out-of-bounds
  [c.fill_name(Buffer.alloc(33)), c.fill_name(heap.init(m.cstring(40), ""))]; // => [ undefined, undefined ]
  c.fill_name(heap.init(m.cstring(31), "")); // throws out-of-bounds
  [c.name_last("x".repeat(40)), c.name_last("moon"), c.name_last(long)]; // => [ 120, 0, 120 ]
  c.name_last(Buffer.alloc(8)); // throws out-of-bounds
  c.clear_quads(2, new Int32Array(8)); // => undefined
  c.clear_quads(2, new Int32Array(7)); // throws out-of-bounds
  c.fill_wide(new Uint32Array(1)); // throws out-of-bounds
  c.sum_bounded(2, [1, 2]); // => 3
  c.sum_bounded(3, [1, 2]); // throws out-of-bounds
  c.clear_rows(2, new Int32Array(4)); // => undefined
  c.clear_rows(3, new Int32Array(4)); // throws out-of-bounds
  c.clear_text(32, long); // => [ 32n ]
  c.clear_text(33, long); // throws out-of-bounds

  c.clear_items(new Uint8Array(6), 2, 3); // => undefined
  c.clear_items(new Uint8Array(5), 2, 3); // throws out-of-bounds
  c.sum_grid(2, 2, [1, 2, 3, 4]); // => 10
  c.sum_grid(2, 2, [1, 2, 3]); // throws out-of-bounds
  [c.get_text(), c.get_blob()]; // => [ [ 'Io', 2n ], [ [ 1, 0, 2 ], 3 ] ]
  c.with_items((items) => Number(items === "abcdef")); // => 1
  c.pull((buffer) => (buffer.write([4, 2]), 0)); // => 42
  c.pull((buffer) => (buffer.write([4, 2, 1]), 0)); // throws invalid-value
  c.pull_bytes((buffer) => (buffer.write([4, 2]), 0)); // => 42
  c.pull((buffer) => buffer.read()[0]); // compile error: unwritten; throws uninit-read`;

test("each note changes a call as it says", async () => {
  const file = join(scratchDirectory(), "libcalls.so");
  run("gcc", ["-shared", "-fPIC", SOURCE, "-o", file]);
  const { text, stderr } = await imported(...withNotes(NOTES));
  expect(stderr).toBe("");
  expect(text).toContain("/** Adds the first `count` values. */\n  sum: Func<[values: ");
  const program = `import koffi from "koffi";\nimport { nativeLibrary } from "maybe-uninit/ffi";
    import * as m from "maybe-uninit";\n${text}
    const library = nativeLibrary(koffi, ${JSON.stringify(file)});${CALLS}`;
  expectCompileErrors(program, compile(program, NODE_OPTIONS));
  await runAnnotated(program);
});

test("a struct whose last member has no elements is an output like any other", async () => {
  const notes = notesWith({ "sysinfo.0": { out: true } });
  const { text } = await imported("sys/sysinfo.h", "--functions", "--only", "^sysinfo$", "--notes", notes);
  const program = `import koffi from "koffi";\nimport { nativeLibrary } from "maybe-uninit/ffi";
    import { uninit } from "maybe-uninit";\nimport { totalmem } from "node:os";\n${text}
    const [, info] = nativeLibrary(koffi, null).bind(functions).sysinfo();
    Number(info.totalram) * info.mem_unit === totalmem(); // => true
    uninit(sysinfo); // compile error: withLength; throws invalid-layout`;
  expectCompileErrors(program, compile(program, NODE_OPTIONS));
  await runAnnotated(program);
});

test("a length may be a constant of an included header, which the module then still lacks", async () => {
  const header = headerWith("#include <limits.h>\nvoid get_name(char *name);");
  const notes = notesWith({ "get_name.name": { out: true, length: "NAME_MAX" } });
  const { text } = await imported(header, "--functions", "--notes", notes);
  expect(text).toContain("out(cstring(255, ");
  expect(text).not.toContain("NAME_MAX");
});

test("ok may name a constant, alone or in a comparison", async () => {
  const header = headerWith("enum status { FAILED = -1, DONE = 1 };\nint first(int *n);\nint second(int *n);");
  const notes = notesWith({ "*.n": { out: true }, first: { ok: "DONE" }, second: { ok: "!= FAILED" } });
  const { text } = await imported(header, "--functions", "--notes", notes);
  expect(text.match(/ok: \(result\) => [^ ]+ [^ ]+ [^ ]+/g)).toEqual([
    "ok: (result) => result === 1",
    "ok: (result) => result !== -1",
  ]);
});

test("a declared length that cannot be checked gets a warning", async () => {
  const header = headerWith(`extern int limit;
    void f(int n, int *m, int sum[n + 1], int global[limit], int pointee[*m], int square[n][n], int any[*], int all[]);`);
  const { warned, stderr } = await imported(header, "--functions");
  expect(warned).toEqual(["f.sum", "f.global", "f.pointee", "f.square"]);
  expect(stderr).toMatch(/f.sum: is declared as int ?\[n \+ 1\], and nothing checks that length/);
});

test("a callback that gets a copy of what it could write to gets a warning", async () => {
  const notes = {
    "pull*.read.0": { count: 1 },
    "each_row.visit.1": { count: 2 },
    "with_items.visit.0": { count: 1, const: true },
  };
  const { stderr } = await imported(...withNotes({ ...notes, "clear_text.size": { inOut: true } }));
  expect(stderr.match(/\S+(?=: the callback gets a copy)/g)).toEqual(["pull.read.0", "pull_bytes.read.0"]);
});

test("LMDB's keys and values go by value, and their sizes are checked", async () => {
  const notes = notesWith({
    "MDB_val.mv_data": { count: "mv_size" },
    "mdb_*.key": { const: true },
    "mdb_*.data": { const: true },
    "mdb_get.data": { out: true },
  });
  const { text } = await imported("lmdb.h", "--functions", "--only", "^mdb_(get|put)$", "--notes", notes);
  const value = "ref(MDB_val, { nullable: true })";
  expect(text).toContain(`mdb_put: func([MDB_txn, MDB_dbi, ${value}, ${value}, u32], i32)`);
  expect(text).toContain(`mdb_get: func([MDB_txn, MDB_dbi, ${value}, out(MDB_val)], i32)`);
  expect(text).toContain('mv_data: x86_64.voidPointer({ count: "mv_size" })');
});

describe("a note that does not suit", () => {
  test.each([
    [{ "sum.valeus": {} }, "there are sum.return, sum.values, sum.count"],
    [{ "sum.values": { out: true } }, "it points to const"],
    [{ "sum.values": { count: "length" } }, 'the function has no parameter "length"'],
    [{ "copy_name.name": { out: true } }, "it is a buffer of no fixed length; use room and count"],
    [{ "copy_name.name": { count: "size" } }, "needs the note inOut to be a count"],
    [{ "divide.rest": { out: true, inOut: true } }, "it also has the note out"],
    [{ "squares.return": { room: true } }, "C gives this pointer"],
    [{ "divide.rest": { const: true, out: true } }, "it also has the note const"],
    [{ "counter_next.self": { const: true } }, "its target has no size"],
    [{ "sum.count": { length: 2 } }, "it is no pointer"],
    [{ "sum.values": { length: 2, count: 1 } }, "it also has the note length"],
    [{ "sum.values": { length: "KEY_SIZE" } }, "length names KEY_SIZE, which is no constant of the headers"],
    [{ "sum.values": { length: "NULL" } }, "length takes an integer from 1, and NULL is 0"],
    [{ parse: { ok: "PARSED" } }, "ok names PARSED, which is no constant of the headers"],
    [{ "sum.values": { lossy: true } }, "it holds no text"],
    [{ "clear_items.items": { count: "size*count" } }, 'the function has no parameter "count"'],
    [{ "clear_items.items": { count: "size*size*size" } }, "a count is one parameter, or the product of two"],
    [{ "copy_name.name": { count: "size" }, "copy_name.size": { out: true } }, "needs the note inOut to be a count"],
    [{ "get_text.return": { count: "length" } }, "needs the note out or inOut to be a count"],
    [{ "pull.read.0": { room: true } }, "no count says where the room ends"],
    [{ divide: { ok: 0 } }, "its result is no integer"],
    [{ parse: { ok: 2 } }, "its result is never 2"],
    [{ sum: { out: true } }, "it is a function; name one of its parameters"],
  ])("fails the command: %j", async (notes, reason) => {
    expect(await commandLine(["import", ...withNotes(notes)])).toEqual({
      code: 1,
      stdout: "",
      stderr: expect.stringContaining(reason),
    });
  });

  test("is passed over under a star, with a warning, and an exact key wins", async () => {
    const notes = { "divide.*": { out: true }, "divide.rest": { out: false } };
    const { text, stderr } = await imported(...withNotes(notes));
    expect(stderr).toContain("out does not suit, and is not applied to, divide.return, divide.a, divide.b\n");
    expect(text).toContain('quotient: Out<Scalar<"i32">>, rest: Option<Pointer<Scalar<"i32">>>]');
  });
});
