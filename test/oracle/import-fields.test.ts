// What a module says of its structs beyond their offsets: names, comments, and the notes on fields.
import { arena, array, decode, init, sizeOf, u8, withLength } from "maybe-uninit";
import { describe, expect, test } from "vitest";
import { commandLine } from "../cli/command-line.js";
import { execute } from "../support/execute.js";
import { kindOf } from "../support/refusal.js";
import { run } from "./compilers.js";
import { errorsInProject, headerWith, imported, notesWith, projectWith } from "./import.js";

const SOURCE = `
  struct row { int id; };
  typedef struct table_s { unsigned count; struct row rows[1]; } table;
  struct holder { table first; };
  struct entry { char key[5]; unsigned char label[4]; char lines[2][3]; };
  struct chunk { char *buf; int len; float ratio; const char *name; struct hidden *state; };
  struct sink { void *to; unsigned size : 8; struct { struct later *items; short n; } list; };
  struct later { char length; char data[]; };`;

const withNotes = (notes: object, ...more: string[]) =>
  ["--target", "wasm32", headerWith(SOURCE), "--notes", notesWith(notes), ...more] as const;
const load = async (notes: object) => execute((await imported(...withNotes(notes))).text);

describe("notes on fields", () => {
  test("a last member of one element is warned of, until a note says what it is", async () => {
    expect((await imported(...withNotes({}))).stderr).toMatch(/^warning: table_s.rows: has one element.*"tail": true/);
    expect((await imported(...withNotes({ "table.rows": { tail: false } }))).stderr).toBe("");
  });

  test("tail and count read all the rows, and a struct that holds the table keeps C's size", async () => {
    const { table, holder } = await load({ "table.rows": { tail: true, count: "count" } });
    const bytes = new Uint8Array(Uint32Array.of(3, 10, 20, 30).buffer);
    expect(decode(table, bytes)).toEqual({ count: 3, rows: [{ id: 10 }, { id: 20 }, { id: 30 }] });
    expect([sizeOf(holder), sizeOf(withLength(table, 3))]).toEqual([8, 16]);
  });

  test("count sizes a flexible member", async () => {
    const { later } = await load({ "later.data": { count: "length" } });
    expect(decode(later, Uint8Array.of(2, 7, 8, 9)).data).toEqual([7, 8]);
  });

  test("bytes keeps every byte of a char array, and text reads an unsigned one", async () => {
    const { entry } = await load({
      "entry.key": { bytes: true },
      "entry.l*": { text: true },
      "entry.lines": { bytes: true },
    });
    const bytes = Uint8Array.of(0x61, 0xff, 0, 0x62, 0x80, 0x68, 0x69, 0, 0, 1, 0, 255, 4, 5, 6);
    expect(decode(entry, bytes).label).toBe("hi");
    expect(init(entry, decode(entry, bytes)).bytes()).toEqual(bytes);
  });

  test("bytes and count send a buffer without a NUL, and nonNull refuses null", async () => {
    const { chunk } = await load({ "chunk.buf": { bytes: true, count: "len" }, "chunk.name": { nonNull: true } });
    const heap = arena();
    const value = { buf: heap.init(array(u8, 2), [1, 2]), len: 2, ratio: 0, name: heap.string(""), state: null };
    expect(heap.address(heap.init(chunk, value))).toBeGreaterThan(0);
    expect(kindOf(() => heap.address(heap.init(chunk, { ...value, len: 3 })))).toBe("out-of-bounds");
    expect(kindOf(() => heap.init(chunk, { ...value, name: null }))).toBe("invalid-value");
  });

  test("room takes an unwritten target, and a count may be a bit-field or lie in an inner struct", async () => {
    const { sink, later } = await load({ "sink.to": { room: true, count: "size" }, "sink.list.items": { count: "n" } });
    const heap = arena();
    const items = heap.init(withLength(later, 0), { length: 0, data: [] });
    const send = (size: number, n: number) =>
      heap.address(heap.init(sink, { to: heap.uninit(array(u8, 4)), bits0: { size }, list: { items, n } }));
    expect(send(4, 1)).toBeGreaterThan(0);
    expect([kindOf(() => send(5, 1)), kindOf(() => send(4, 2))]).toEqual(["out-of-bounds", "out-of-bounds"]);
  });

  test.each([
    [{ "chunk.bfu": {} }, '"chunk.bfu" matches nothing; there are chunk.buf, chunk.len'],
    [{ "z*.buf": {} }, '"z*.buf" matches nothing that is imported'],
    [{ "chunk.len": { room: true } }, "room does not suit chunk.len, since it is no pointer"],
    [{ "chunk.buf": { count: "ratio" } }, '"ratio" is not among the integers of the same struct (len)'],
    [{ "chunk.name": { room: true } }, "it points to const"],
    [{ "chunk.state": { count: "len" } }, "its target has no size"],
    [{ "chunk.buf": { out: true } }, "it is no parameter of a function"],
    [{ "chunk.buf": { bytes: true, text: true } }, "it also has the note bytes"],
    [{ "entry.key": { tail: true } }, "it is not the last member"],
    [{ "row.*": { bytes: true } }, '"row.*": bytes does not suit row.id'],
    [{ "table.rows": { tail: true }, "table_s.rows": { tail: false } }, 'contradicts the key "table.rows"'],
  ])("%j fails the command", async (notes, reason) => {
    expect(await commandLine(["import", ...withNotes(notes)])).toEqual({
      code: 1,
      stdout: "",
      stderr: expect.stringContaining(reason),
    });
  });
});

test("an _Atomic struct that gcc lays out in another way is warned of", async () => {
  const source = `struct rgb { char c[3]; }; struct pair { int a, b; };
    struct led { char a; _Atomic(struct rgb) c; char z; }; struct same { char a; _Atomic(struct pair) p; };`;
  const { text, stderr } = await imported(headerWith(source));
  const { led, same } = await execute(text);
  const sizes = `_Static_assert(sizeof(struct led) != ${sizeOf(led)} && sizeof(struct same) == ${sizeOf(same)}, "");`;
  run("gcc", ["-fsyntax-only", "-x", "c", "-"], source + sizes);
  expect(stderr.match(/\S+(?=: gcc gives)/g)).toEqual(["led.c"]);
});

test("the comments lead from a member's C name to its path", async () => {
  const { text } = await imported(
    headerWith("struct s { int kind; union { int name; struct { unsigned on : 1; }; }; };"),
  );
  expect(text).toContain(
    "/** Members whose paths differ from C's: `anon0.name`, `anon0.anon0.bits0.on`. */\nexport interface s",
  );
  expect(text).toContain("/** Has no name in C. It holds `anon0.name`, `anon0.anon0.bits0.on`. */\n  anon0:");
});

test("comments and strings stay text", async () => {
  const header = headerWith(`
    // */ throw new Error("ran"); /*
    #define TEXT "\\"; throw 1; // \${x} */"
    /* @ts-expect-error */
    typedef int quiet;
    struct s { int a; /* \u2028 \`\${ @internal */ };
    /* out, ref and Handle are just words. */
    #define WORDS "func(out)"`);
  const { text } = await imported(header);
  expect(await execute(text)).toMatchObject({ TEXT: '"; throw 1; // ${x} */', WORDS: "func(out)" });
  expect(text).not.toMatch(/@internal|\/ffi/);
  expect(await errorsInProject(projectWith({ "module.ts": text }))).toEqual([]);
  expect((await imported(header, "--no-comments")).text).not.toContain("/**");
});

test("structs and handles of two names do not mix, and any name compiles as CommonJS", async () => {
  const { text } = await imported(
    headerWith(`struct loose { char a; int b; }; struct __attribute__((packed)) tight { char a; int b; };
      struct pair { struct db *db; struct row *row; };
      struct Object { int x; }; typedef int Promise, module, Reflect, WeakMap, Symbol, exports;`),
  );
  const program = (layout: string, field: string) => `
    import { type Init, zeroed } from "maybe-uninit";
    import { loose, pair, tight } from "./module.js";
    export const place: Init<loose> = zeroed(${layout});
    zeroed(pair).write("db", zeroed(pair).read("${field}"));`;
  const files = { "module.ts": text, "right.ts": program("loose", "db"), "wrong.ts": program("tight", "row") };
  const errors = await errorsInProject(projectWith({ ...files, "package.json": "{}" }, { noEmit: false }));
  expect(errors.map(({ file, message }) => `${file.split("/").at(-1)} ${message}`)).toEqual([
    expect.stringMatching(/^wrong.ts .*tight.*loose/s),
    expect.stringMatching(/^wrong.ts .*"row".*"db"/s),
  ]);
});
