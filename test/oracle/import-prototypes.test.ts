// Declarations that are not what they seem, each against a library that clang builds from the same header.
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectCompileErrors, runAnnotated } from "../support/annotated.js";
import { compile, NODE_OPTIONS } from "../support/compile.js";
import { execute } from "../support/execute.js";
import { run, scratchDirectory } from "./compilers.js";
import { headerWith, imported } from "./import.js";

const SET_UPS = {
  native: (file: string) => ({
    flags: ["-shared", "-fPIC"],
    library: `import koffi from "koffi";\nconst library = ffi.nativeLibrary(koffi, ${file});`,
    target: [],
  }),
  wasm: (file: string) => ({
    flags: ["--target=wasm32", "-nostdlib", "-Wl,--no-entry,--export-all"],
    library: `import { readFileSync } from "node:fs";
      const library = ffi.wasmLibrary(new WebAssembly.Instance(new WebAssembly.Module(readFileSync(${file}))).exports);`,
    target: ["--target", "wasm32"],
  }),
};

/** Compiles and runs annotated calls on `c`, and gives the module. */
async function expectCalls(header: string, source: string, calls: string, host: keyof typeof SET_UPS = "native") {
  const file = join(scratchDirectory(), `${crypto.randomUUID()}.out`);
  const { flags, library, target } = SET_UPS[host](JSON.stringify(file));
  run("clang", ["-O2", "-w", ...flags, "-x", "c", "-", "-o", file], `${header}\n${source}`);
  const module = await imported(headerWith(header), "--functions", "--list-left-out", ...target);
  const program = `import * as ffi from "maybe-uninit/ffi";\n${module.text}${library}
    const c = library.bind(functions);\n${calls}`;
  expectCompileErrors(program, compile(program, { ...NODE_OPTIONS, lib: [...NODE_OPTIONS.lib, "lib.dom.d.ts"] }));
  await runAnnotated(program);
  return module;
}

test("every function is imported or listed, whatever stands around its name", async () => {
  const header = headerWith(`
    [[nodiscard]] int first(int);
    [[deprecated("old")]] [[nodiscard]] extern const char *second(int a [[maybe_unused]]);
    int third [[deprecated]] (int), fourth(int) [[gnu::sysv_abi]];
    [[maybe_unused]] extern int variable;
    int old(a, b) int a; char b; { return a; }
    int *(fifth)(int), (sixth(void));
    [[nodiscard]] int listed(int, ...);`);
  const { text, stderr } = await imported(
    header,
    "--functions",
    "--list-left-out",
    "--",
    "-std=c17",
    "-fdouble-square-bracket-attributes",
  );
  const listed = (kind: string) =>
    Array.from(stderr.matchAll(new RegExp(`the ${kind} (\\w+)`, "g")), ([, name]) => name);
  expect([...Object.keys((await execute(text)).functions), ...listed("function")].sort()).toEqual(
    ["first", "second", "third", "fourth", "old", "fifth", "sixth", "listed"].sort(),
  );
  expect(listed("variable")).toContain("variable");
});

test("an inline function is imported, since a library may export it", async () => {
  const header = `
    inline int plain(int a) { return a + 1; }
    extern inline int external(int a) { return a + 2; }
    inline int absent(int a) { return a + 3; }
    static inline int hidden(int a) { return a; }
    inline __attribute__((always_inline)) int forced(int a) { return a; }`;
  const calls = `
    [c.plain(1), c.external(1)]; // => [ 2, 3 ]
    c.absent(1); // throws invalid-layout`;
  const { text, stderr } = await expectCalls(header, "extern int plain(int);", calls);
  expect(text).toContain("/** It is inline in the header, so the library may lack it. */\n  absent:");
  expect(stderr).toMatch(/hidden: it is static.*\n.*forced: it is always inlined/);
});

const UNIONS = `
  typedef union __attribute__((transparent_union)) { signed char c; unsigned char u; } narrow;
  typedef union { int i; float f; } wide __attribute__((transparent_union));
  typedef union { short s; unsigned short u; } half __attribute__((transparent_union));
  union plain { signed char c; unsigned char u; };
  int of_narrow(narrow), of_wide(wide), of_half(half), of_plain(union plain);`;
const OF_UNIONS = `
  int of_narrow(narrow x) { return x.c; }
  int of_wide(wide x) { return x.i; }
  int of_half(half x) { return x.s; }
  int of_plain(union plain x) { return x.c; }`;

test("a transparent union is passed as its first member, unless it travels alike as a union", async () => {
  await expectCalls(
    UNIONS,
    OF_UNIONS,
    `
    [c.of_narrow(-1), c.of_half(-2), c.of_wide({ i: -3 }), c.of_plain({ c: -4 })]; // => [ -1, -2, -3, -4 ]`,
  );
  await expectCalls(
    UNIONS,
    OF_UNIONS,
    `
    [c.of_narrow(-1), c.of_half(-2), c.of_wide(-3)]; // => [ -1, -2, -3 ]`,
    "wasm",
  );
});

test("a handle as Windows declares it takes its constants, and still a Ptr", async () => {
  const header = `
    #define DECLARE_HANDLE(name) struct name##__ { int unused; }; typedef struct name##__ *name
    DECLARE_HANDLE(HKEY); DECLARE_HANDLE(HDC);
    #define ROOT_KEY ((HKEY)(long)(int)0x80000002)
    #define NOTHING ((void *)-1)
    HKEY child_of(HKEY key); long number_of(HKEY key); void draw(HDC context);`;
  const source = "HKEY child_of(HKEY key) { return key + 1; } long number_of(HKEY key) { return (long)key; }";
  await expectCalls(
    header,
    source,
    `
    c.number_of(ROOT_KEY); // => -2147483646n
    c.number_of(c.child_of(ROOT_KEY)); // => -2147483642n
    c.number_of(library.arena().ptr(HKEY__, ROOT_KEY)); // => -2147483646n
    c.draw(ROOT_KEY); // compile error: a place in the arena`,
  );
  const only = "^(RegOpenKeyExW|HKEY_LOCAL_MACHINE)$";
  const { text } = await imported("windows.h", "--target", "x86_64-w64-mingw32", "--functions", "--only", only);
  expect(text).toContain("RegOpenKeyExW: func([win64.voidPointer(), ");
});

test("a constant that does not fit a parameter as it does in C says what to write", async () => {
  const header = `
    #define FLAG (1L << 2)
    #define TOP 0x80000000
    #define A 1
    #define FAR (1L << 40)
    #define REAL 3e9
    int narrow(int); unsigned mask(unsigned);`;
  const { text } = await expectCalls(
    header,
    "int narrow(int a) { return a; } unsigned mask(unsigned a) { return a; }",
    `
    const flags = A;
    [c.narrow(Number(FLAG)), c.mask((flags | TOP) >>> 0)]; // => [ 4, 2147483649 ]`,
  );
  const advice = Array.from(text.matchAll(/rite `(.*)`\. \*\/\nexport const (\w+)/g), ([, code, name]) => [name, code]);
  expect(advice).toEqual([
    ["FLAG", "Number(FLAG)"],
    ["TOP", "(flags | TOP) >>> 0"],
  ]);
});
