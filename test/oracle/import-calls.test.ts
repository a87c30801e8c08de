// The notes on functions, against a library that gcc builds.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { commandLine } from "../cli/command-line.js";
import { expectCompileErrors, runAnnotated } from "../support/annotated.js";
import { compile, NODE_OPTIONS } from "../support/compile.js";
import { ROOT } from "../support/examples.js";
import { run, scratchDirectory } from "./compilers.js";
import { imported, notesWith } from "./import.js";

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
  [c.counter_next(handle), c.counter_next(handle), c.counter_close(handle)]; // => [ 4, 5, [ 0n ] ]`;

test("each note changes a call as it says", async () => {
  const file = join(scratchDirectory(), "libcalls.so");
  run("gcc", ["-shared", "-fPIC", SOURCE, "-o", file]);
  const { text, stderr } = await imported(...withNotes(NOTES));
  expect(stderr).toBe("");
  expect(text).toContain("/** Adds the first `count` values. */\n  sum: Func<[values: ");
  const program = `import koffi from "koffi";\nimport { nativeLibrary } from "maybe-uninit/ffi";\n${text}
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

describe("a note that does not suit", () => {
  test.each([
    [{ "sum.valeus": {} }, "there are sum.return, sum.values, sum.count"],
    [{ "sum.values": { out: true } }, "it points to const"],
    [{ "sum.values": { count: "length" } }, 'the function has no parameter "length"'],
    [{ "copy_name.name": { out: true } }, "it is a buffer of no fixed length; use room and count"],
    [{ "copy_name.name": { count: "size" } }, "needs the note inOut to be a count"],
    [{ "divide.rest": { out: true, inOut: true } }, "it also has the note out"],
    [{ "squares.return": { room: true } }, "C gives this pointer"],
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
    expect(text).toContain("divide: func([i32, i32, out(i32), option(x86_64.pointer(i32))], unit)");
  });
});
