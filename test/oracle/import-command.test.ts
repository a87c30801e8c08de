// The command with a real clang. test/cli has the parts that need none.
import { readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { arena, decode, fieldsOf, init, offsetOf, sizeOf, uninit, withLength } from "maybe-uninit";
import { describe, expect, test } from "vitest";
import { commandLine } from "../cli/command-line.js";
import { writeFiles } from "../cli/files.js";
import { compile } from "../support/compile.js";
import { execute } from "../support/execute.js";
import { kindOf } from "../support/refusal.js";
import { checked, EDGES, errorsInProject, projectWith, headerWith, imported } from "./import.js";

const load = async (...args: string[]) => execute((await imported(...args)).text);
const namesIn = async (...args: string[]) => Object.keys(await load(...args)).sort();
const edges = await load(EDGES, "--target", "x86_64-linux-gnu");

describe("what is taken", () => {
  const project = () =>
    writeFiles({
      "main.h": `#include "base.h"
        #line 1 "grammar.y"
        struct own { struct held h; struct pointed *p; };
        void call(struct parameter *);
        #define OWN 1`,
      "base.h": `#pragma once
        enum mode { FAST }; enum { STRAY };
        struct held { enum mode m; }; struct pointed { int a; }; struct parameter { int a; }; struct unused { int a; };
        #define BASE 2`,
    });
  const OWN = ["FAST", "OWN", "held", "mode", "own", "parameter", "pointed"];

  test("the header's own names, and what those hold or point to", async () => {
    expect(await namesIn(join(project(), "main.h"))).toEqual(OWN);
  });

  test("a second header counts though the first included it", async () => {
    const directory = project();
    const all = [...OWN, "BASE", "STRAY", "unused"].sort();
    expect(await namesIn("main.h", "base.h", "--", "-I", directory)).toEqual(all);
    expect(await namesIn(join(directory, "main.h"), `${directory}/./base.h`)).toEqual(all);
  });

  test("what the headers in the same folder hold is counted, and --with-folder takes it", async () => {
    const directory = writeFiles({
      "lib/main.h":
        '#include <stdio.h>\n#include "base.h"\n#include "more/deep.h"\n#include "../library.h"\nint own(void);',
      "lib/base.h": "struct base { int a; }; int first(void), second(void);",
      "lib/more/deep.h": "#define DEEP 1",
      "lib/unused.h": "#define UNUSED 1",
      "library.h": "#define OUTSIDE 1",
    });
    const args = [join(directory, "lib/main.h"), "--functions"];
    expect((await imported(...args)).stderr).toBe(
      "not imported: 2 functions, 1 type, 1 macro from included headers in the same folder; --with-folder takes them\n",
    );
    const { text, stderr } = await imported(...args, "--with-folder");
    const { functions, ...rest } = await execute(text);
    expect([Object.keys(functions), Object.keys(rest).sort(), stderr]).toEqual([
      ["first", "second", "own"],
      ["DEEP", "base"],
      "",
    ]);
  });

  test.each(["zlib.h", "sys/stat.h"])("the C library is no part of what lies beside %s", async (header) => {
    expect((await imported(header)).stderr).not.toContain("--with-folder");
  });

  test("--only reaches into included headers, but not the compiler's macros", async () => {
    const header = join(project(), "main.h");
    expect(await namesIn(header, "--only", "^held$", "--only", "^BASE$|^__STDC")).toEqual([
      "BASE",
      "FAST",
      "held",
      "mode",
    ]);
    expect(await commandLine(["import", header, "--only", "absent"])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("--only matches no type"),
    });
  });

  test("numbers, strings and fixed addresses become constants, and a bad macro spoils no other", () => {
    const constants = Object.fromEntries(Object.entries(edges).filter(([, value]) => typeof value !== "object"));
    expect(constants).toEqual({
      ...{ RED: 0, GREEN: 5, BELOW: -1, SMALL: 1n, LARGEST: 2n ** 64n - 1n, TINY: 200, OFF: 0, ON: 1 },
      ...{
        LOOSE: 3,
        REPEATED: 4,
        SHADOWED: 4,
        INNER: 7,
        STRAY: 8,
        NEXT: 9,
        DECIMAL: 42,
        NEGATIVE: -7,
        TOP_BIT: 2 ** 31,
        WIDE: 2n ** 63n,
      },
      ...{
        RATIO: Math.fround(0.1),
        ENDLESS: Infinity,
        LETTER: 65,
        MEASURED: 5,
        AFTER_THE_BAD: 9,
        FLAG: 2n ** 32n,
        HALF: 0.5,
      },
      ...{ TEXT: "text", JOINED: 'text größe "\\\n\u2028', NO_TEXT: "", TWO_TEXTS: "a\0b", WIDE_TEXT: "größe" },
      ...{ NAME: "demo", GREETING: "hello", NOWHERE: 0n, COPY: 2n ** 64n - 1n },
    });
  });
});

describe("the layouts in use", () => {
  test("a list of nodes with names goes through an arena", () => {
    const heap = arena();
    const empty = { next: null, tree: null, name: null, names: null, wide: null, bytes: null };
    return load(EDGES, "--target", "wasm32-wasi", "--only", "^node$").then(({ node }) => {
      const last = heap.init(node, { ...empty, name: heap.string("größe") });
      const first = heap.init(node, { ...empty, next: last });
      expect(first.read("next").unsafeLoad().read("name").unsafeLoad().read()).toBe("größe");
    });
  });

  test("text reads past bad bytes, and wide text by its units", () => {
    const bytes = new Uint8Array(sizeOf(edges.text));
    bytes.set([0x61, 0xe9]);
    bytes.set([0x00, 0xf6, 0x01], offsetOf(edges.text, "wide"));
    expect(decode(edges.text, bytes)).toMatchObject({ name: "a\ufffd", wide: "😀", lines: ["", ""], raw: [0, 0, 0] });
  });

  test("a tail takes a length, inside Linux's wrappers too", () => {
    const tailOf = (layout) =>
      fieldsOf(withLength(layout, 3))
        .map(({ name, layout, offset }) => [name, offset, sizeOf(layout)])
        .at(-1);
    expect(
      ["entry", "old_style", "wrapped", "either", "either_b", "beside_many"].map((name) => tailOf(edges[name])),
    ).toEqual([
      ["name", 9, 3],
      ["items", 4, 6],
      ["items", 8, 24],
      ["a", 4, 6],
      ["b", 4, 12],
      ["many", 4, 12],
    ]);
  });

  test("a union with a tail in it still needs a write", async () => {
    expect(uninit(edges.beside).write("count", 1).isInit()).toBe(false);
    const { text } = await imported(EDGES, "--only", "^beside$");
    const start = `${text}\nimport { uninit } from "maybe-uninit";\nuninit(beside).write("count", 1)`;
    expect(compile(`${start}.write("anon0.one", [1]).bytes();`)).toEqual([]);
    expect(compile(`${start}.bytes();`)[0].message).toContain("unwritten: anon0");
  });

  test("--reserved makes padding of what it matches, and nothing is guessed", async () => {
    const header = headerWith("struct s { char a; char reserved[3]; unsigned on : 1, reserved_bits : 31; };");
    const { s } = await load(header, "--reserved", "^reserved");
    expect([...init(s, { a: 7, bits0: { on: 1 } }).bytes()]).toEqual([7, 0, 0, 0, 1, 0, 0, 0]);
    const plain = await load(header);
    expect(kindOf(() => init(plain.s, { a: 7, bits0: { on: 1, reserved_bits: 0 } }))).toBe("invalid-value");
  });
});

test("line ends, a byte-order mark, Latin-1 and odd paths change nothing", async () => {
  const source = "/* café */\n#define LONG (1 + \\\n  2)\nstruct s {\n  int a; // café\n};\n";
  const variants = {
    "crlf.h": source.replaceAll("\n", "\r\n"),
    "bom.h": `\ufeff${source}`,
    "latin1.h": Buffer.from(source, "latin1"),
    "a folder/a größe (1).h": source,
  };
  const directory = writeFiles(variants);
  const clean = await imported(headerWith(source));
  expect(clean.text).toContain("/** café */\nexport const LONG = 3;");
  for (const name of Object.keys(variants)) expect(await imported(join(directory, name)), name).toEqual(clean);
});

test("after a symbolic link, .. leads where the system says", async () => {
  const directory = writeFiles({
    "real/build/.keep": "",
    "real/include/a.h": "/* Real. */\n#define A 1",
    "include/a.h": "#define A 2",
    "real/only/a.h": "/* Real. */\n#define A 1",
  });
  symlinkSync(join(directory, "real/build"), join(directory, "build"));
  for (const folder of [`${directory}/build/../include`, `${directory}/build/../only`])
    for (const args of [["a.h", "--", `-I${folder}`], [`${folder}/a.h`]])
      expect((await imported(...args)).text).toContain("/** Real. */\nexport const A = 1;");
  await imported(join(directory, "include/a.h"), "-o", `${directory}/build/../a.ts`);
  expect(readdirSync(join(directory, "real"))).toContain("a.ts");
});

test("an option that is given twice gets a warning", async () => {
  const { text, stderr } = await imported(headerWith("#define A 1"), "--target", "wasm32", "--target=wasm64");
  expect(stderr).toBe("warning: --target is given 2 times, and only the last counts, wasm64\n");
  expect(text).toContain("for wasm64.");
});

test.each([[[]], [["--functions"]]])("a header in C++ gets advice, with %j", async (flags) => {
  const { code, stderr } = await commandLine(["import", headerWith('extern "C" { int f(int); }'), ...flags]);
  expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringContaining("these seem to be C++") });
});

test("tsc skips a module, and reports the same mistakes in a program that uses it", async () => {
  const { stdout: module } = await commandLine(["import", headerWith("struct s { int a, b; };")]);
  const main = `import { uninit } from "maybe-uninit";\nimport { s } from "./module.js";\nuninit(s).write("a", 1).read();`;
  const headlines = async (text: string) =>
    (await errorsInProject(projectWith({ "module.ts": text, "main.ts": main }))).map(({ headline }) => headline);
  const expected = [expect.stringContaining("unwritten: b")];
  const wrong = module.replace("a: i32", "c: i32");
  for (const text of [module, checked(module), wrong]) expect(await headlines(text)).toEqual(expected);
  expect(await headlines(checked(wrong))).toHaveLength(2);
});

test("-o writes, --check compares, and a header that does not compile leaves the file alone", async () => {
  const directory = writeFiles({ "s.h": "struct s { int a; };" });
  const [header, output] = [join(directory, "s.h"), join(directory, "new/s.ts")];
  const attempt = (...more: string[]) => commandLine(["import", header, "-o", output, ...more]);
  const outOfDate = { code: 1, stdout: "", stderr: expect.stringContaining("out of date") };

  expect(await attempt("--check")).toEqual(outOfDate);
  expect(await attempt()).toEqual({ code: 0, stdout: "", stderr: "" });
  const written = readFileSync(output, "utf8");
  expect(checked(written)).toBe((await imported(header)).text);
  expect((await attempt("--check")).code).toBe(0);

  writeFileSync(header, "struct s { short a; };");
  expect(await attempt("--check")).toEqual(outOfDate);
  writeFileSync(header, "struct s { shrot a; };");
  expect(await attempt()).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/s\.h:1:12: error: unknown type name 'shrot'/),
  });
  expect(readFileSync(output, "utf8")).toBe(written);
  expect(readdirSync(join(directory, "new"))).toEqual(["s.ts"]);
});

test.each([
  [["elf.h", "--target", "powerpc64-linux-gnu"], "powerpc64-linux-gnu is big-endian"],
  [["elf.h", "--target", "nonsense"], "unknown target triple"],
  [["elf.h", "--", "-fnonsense"], "-fnonsense"],
  [["absent.h"], "'absent.h' file not found"],
])("%j is refused", async (args, reason) => {
  expect(await commandLine(["import", ...args])).toEqual({
    code: 1,
    stdout: "",
    stderr: expect.stringContaining(reason),
  });
});

test("a target without its C library still has stdint.h, with a warning where the library has a say", async () => {
  const header = headerWith("#include <stdint.h>\nstruct s { uintptr_t a; int64_t b; int_fast16_t c; };");
  const { text, warned } = await imported(header, "--target", "armv7-linux-gnueabihf");
  expect(offsetOf((await execute(text)).s, "c")).toBe(16);
  expect(warned).toEqual(["int_fast16_t"]);
  expect((await imported(header)).warned).toEqual([]);
});

test("a terminal sees the steps, and then a clear line", async () => {
  const { stderr } = await commandLine(["import", "elf.h"], { isTTY: true });
  expect(stderr.split("\r\x1b[K")).toEqual(
    expect.arrayContaining(["Reading the headers...", "Building and checking the layouts..."]),
  );
  expect(stderr.split("\r\x1b[K").at(-1)).toMatch(/^left out: /);
});
