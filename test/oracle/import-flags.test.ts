// What users pass along with a header: a build's flags, a compiler, a target and patterns.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { sizeOf } from "maybe-uninit";
import { expect, test } from "vitest";
import { commandLine } from "../cli/command-line.js";
import { writeFiles } from "../cli/files.js";
import { execute } from "../support/execute.js";
import { headerWith, imported } from "./import.js";

const SAMPLE = `/* A point. */
  struct point { int x; long y; };
  enum { FIRST = 1 };
  static const int SECOND = 2;
  static const char NAME[] = "name";
  #define THIRD 3
  #define TEXT "text"
  #define KEYWORD extern
  #define BLOCK { 1 }
  #define FOURTH 4
  int move(struct point *point, int by[2]);`;

test("a build's flags for its code, its debug information and its messages change nothing", async () => {
  const header = headerWith(SAMPLE);
  const plain = await imported(header, "--functions");
  expect(plain.text).toMatch(/A point.*move: func.*FIRST.*SECOND.*NAME.*THIRD.*TEXT.*FOURTH/s);
  for (const flags of [
    "-g0 -fcolor-diagnostics -Wfatal-errors -ferror-limit=1 -Werror -Weverything -pedantic-errors -std=c89",
    "-g1 -O3 -flto -fPIC -fvisibility=hidden -fdata-sections -fcommon -fno-show-column -fdiagnostics-format=msvc",
    "-fsanitize=address,undefined -gline-tables-only -gsplit-dwarf -ffile-prefix-map=/=/elsewhere/ -fdebug-types-section",
    "-c -o out.o -MD -MF out.d -P -C --coverage -fprofile-instr-generate -save-temps -lm -Wl,-z,now -pthread -pipe",
  ])
    expect(await imported(header, "--functions", "--", ...flags.split(" ")), flags).toEqual(plain);
});

test("flags in a file cannot hide the types silently", async () => {
  const directory = writeFiles({ "s.h": SAMPLE, "quiet": "-g0 -fcolor-diagnostics -Wfatal-errors" });
  const header = join(directory, "s.h");
  expect(await imported(header, "--", `@${directory}/quiet`)).toEqual(await imported(header));
  expect(await commandLine(["import", header, "--", "-Xclang", "-debug-info-kind=line-tables-only"])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("clang described no types"),
  });
});

test.each([
  ["--clang emcc", "wasm32-unknown-emscripten", 24],
  ["--clang clang", "x86_64-linux-gnu", 32],
  ["-- --target=wasm32-wasi", "wasm32-wasi", 32],
])("%s gives one target, in the banner and in the layouts", async (args, triple, size) => {
  const header = headerWith(
    "#include <sys/types.h>\nstruct s { int a; time_t t; off_t o; ino_t i; }; typedef void *p;",
  );
  const { text } = await imported(header, ...args.split(" "));
  const { s, p } = await execute(text);
  expect([/ for (\S+)\. /.exec(text)[1], sizeOf(s), sizeOf(p)]).toEqual([triple, size, /wasm32/.test(triple) ? 4 : 8]);
});

test("-m32 shows in the banner", async () => {
  expect((await imported(headerWith("typedef void *p;"), "--", "-m32")).text).toMatch(/ for i386-.*i686\.voidPointer/s);
});

test("a pattern that matches nothing is named", async () => {
  const patterns = "--only ^point$ --only ^piont$ --only ^move$ --reserved ^pad".split(" ");
  expect((await imported(headerWith(SAMPLE), ...patterns)).stderr.split("\n").slice(0, 3)).toEqual([
    "warning: --only ^piont$ matches nothing",
    "warning: --only ^move$ matches nothing that is imported (move: --functions is not given)",
    "warning: --reserved ^pad matches no field",
  ]);
});

test("what is left out is counted, and listed on request", async () => {
  const header = headerWith(`${SAMPLE}
    #define MAX(a, b) a
    #define MAGIC "\\x89PNG"
    extern int counter;
    static inline int twice(int x) { return 2 * x; }
    long double precise(void);
    int print(const char *, ...);
    int print_list(const char *, __builtin_va_list);
    int old();
    struct wide { __int128 a; }; void by_value(struct wide);
    _Complex double rotate(void);
    __attribute__((ms_abi)) void foreign(int);`);
  expect((await imported(header)).stderr).toBe(
    "left out: 9 functions, 4 macros, 1 variable; --list-left-out gives the reasons\n",
  );
  const { stderr } = await imported(header, "--functions", "--list-left-out");
  expect(stderr.replaceAll("left out: ", "")).toMatchInlineSnapshot(`
    "warning: __va_list_tag: clang could not measure it, so its alignment is inferred from its parts
    the function precise: it returns long double
    the function print_list: it takes a va_list
    the function by_value: it takes __int128
    the function rotate: it returns a complex number
    the function twice: it is static, so no library exports it
    the function print: it is variadic; declare each use with func() and variadicFrom
    the function old: its declaration does not list all its parameters
    the function foreign: it has a calling convention of its own
    the macro MAX: it takes arguments
    the variable counter: its value is in the library, and not in the header
    the macro KEYWORD: it is no number, string or fixed address
    the macro BLOCK: it is no number, string or fixed address
    the macro MAGIC: its bytes are no Unicode text that ends in a NUL
    "
  `);
});

test.each([
  'extern "C" { int f(void); }',
  "namespace n { struct s { int a; }; }",
  "#include <cstdint>\nstruct s { std::uint8_t a; };",
  "struct s { int a; }; void f(s &value, int b = 1);",
])("%j is said to be C++", async (source) => {
  const { code, stderr } = await commandLine(["import", headerWith(source)]);
  expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringMatching(/error: .*Headers are read as C/s) });
});

test("a mistake in C is not", async () => {
  expect((await commandLine(["import", headerWith("struct s { shrot a; };")])).stderr).not.toContain("C++");
});

test("-o never names a header that was read", async () => {
  const directory = writeFiles({ "a.h": '#include "b.h"', "b.h": "typedef int b;" });
  const { stderr } = await commandLine(["import", "a.h", "-o", join(directory, "b.h"), "--", "-I", directory]);
  expect(stderr).toContain("would overwrite the header");
  expect(readFileSync(join(directory, "b.h"), "utf8")).toBe("typedef int b;");
});

test("a header with no code of its own stands for those in the folder of its name", async () => {
  const includes = '#include <stddef.h>\n#include "lib/a.h"\n#include "library.h"\n';
  const parts = {
    "lib/a.h": '#include "deep/b.h"\n#define A 1',
    "lib/deep/b.h": "typedef int b;",
    "library.h": "typedef int c;",
  };
  const namesOf = async (header: string) =>
    Object.keys(await execute((await imported(join(writeFiles({ ...parts, "lib.h": header }), "lib.h"))).text)).sort();
  expect(await namesOf(includes)).toEqual(["A", "b"]);
  expect(await namesOf(`${includes}typedef int own;`)).toEqual(["own"]);
});
