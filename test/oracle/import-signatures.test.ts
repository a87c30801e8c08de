// gcc confirms each imported signature against its prototype, and each symbol against the one that it links.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { execute } from "../support/execute.js";
import { run, scratchDirectory, tryRun } from "./compilers.js";
import { expectGccToAgree } from "./import-facts.js";
import { AWKWARD_PROTOTYPES, errorsInProject, headerWith, imported, notesWith, projectWith } from "./import.js";

/** The C types that one layout may stand for, such as `long` and `long long`. */
type Choices = string[];

const SCALARS: Record<string, Choices> = {
  ...{ i8: ["signed char", "char"], i16: ["short"], i32: ["int"], i64: ["long", "long long"] },
  ...{
    u8: ["unsigned char"],
    u16: ["unsigned short"],
    u32: ["unsigned"],
    u64: ["unsigned long", "unsigned long long"],
  },
  ...{ f32: ["float"], f64: ["double"], bool: ["_Bool"], unit: ["void"] },
};

const to = (targets: Choices, qualifier = ""): Choices => targets.map((type) => `${qualifier} __typeof__(${type}) *`);
const toEither = (targets: Choices): Choices => [...to(targets), ...to(targets, "const")];

/** Runs a module with a library whose calls give C's types. `declarations` receives the C code that those need. */
function signaturesIn(text: string, includes: string, declarations: string[]) {
  const code = run("gcc", ["-E", "-P", "-x", "c", "-"], includes);
  const tags = new Set(
    Array.from(code.matchAll(/\b(struct|union)\s+(\w+)\s*\{/g), ([, kind, tag]) => `${kind} ${tag}`),
  );
  const record =
    (kind: string) =>
    (_, { name }) => [tags.has(`${kind} ${name}`) ? `${kind} ${name}` : name];

  // To gcc, a parameter that is a transparent union is compatible with each of its members.
  function anyOf(choices: Choices): string {
    if (choices.length === 1) return choices[0];
    const members = choices.map((type, index) => `__typeof__(${type}) m${index};`).join(" ");
    declarations.push(`typedef union __attribute__((transparent_union)) { ${members} } any${declarations.length};`);
    return `any${declarations.length - 1}`;
  }

  const abi = {
    ptr: ["void (*)()"],
    ...{ long: ["long"], ulong: ["unsigned long"], isize: ["__PTRDIFF_TYPE__"], usize: ["__SIZE_TYPE__"] },
    handle: (name: string) => toEither([`struct ${name}`]),
    voidPointer: () => toEither(["void"]),
    pointer: (target) => toEither(typeof target === "function" ? target() : target),
  };
  const library = {
    ...SCALARS,
    ...{
      x86_64: abi,
      struct: record("struct"),
      union: record("union"),
      cstring: () => ["char"],
      option: (inner) => inner,
      assuming: (inner) => inner,
    },
    ...{ array: (element) => element, out: to, inOut: to, ref: (target) => to(target, "const") },
    func(parameters: Choices[], result: Choices, options) {
      const list = parameters.map(anyOf).join(", ") || "void";
      return Object.assign(
        result.map((type) => `__typeof__(${type}) (*)(${list})`),
        options,
      );
    },
  };
  // A record's fields do not matter here. Without them it can stand first, before the pointers that lead to it.
  const records: string[] = [];
  const rest = text
    .replace(/^(export const \w+: \w+ = (?:struct|union)\()\{\n[^]*?\n\}(.*)/gm, (_, start, end) => {
      records.push(`${start}{}${end}\n`);
      return "";
    })
    // A typedef of a pointer to a function is only an address, and stands for itself.
    .replace(/^(export const (\w+): \w+ =) x86_64\.ptr;/gm, '$1 ["$2"];');
  const source = rest.replace(/^(?=export )/m, () => records.join(""));
  const { outputText } = ts.transpileModule(source, { compilerOptions: { module: ts.ModuleKind.CommonJS } });
  const exports = { functions: {} as Record<string, Choices & { symbol?: string }> };
  new Function("require", "exports", outputText)(() => library, exports);
  return Object.entries(exports.functions);
}

/** The names whose signature or symbol gcc denies. */
function deniedIn(text: string, includes: string): string[] {
  const declarations: string[] = [];
  const signatures = signaturesIn(text, includes, declarations);
  const checks = signatures.map(([name, choices]) => {
    const fits = choices.map((type) => `__builtin_types_compatible_p(__typeof__(&${name}), ${type})`).join(" || ");
    return `struct { void *address; long fits; } check_${name} = { ${name}, ${fits} };`;
  });
  const { stdout, stderr, status } = tryRun(
    "gcc",
    ["-w", "-S", "-o", "-", "-x", "c", "-"],
    [includes, ...declarations, ...checks].join("\n"),
  );
  expect(status, stderr.slice(0, 2000)).toBe(0);
  const answers = new Map(
    Array.from(stdout.matchAll(/^check_(\w+):\s+\.quad\s+(\S+)\s+\.quad\s+1$/gm), ([, name, symbol]) => [name, symbol]),
  );
  return signatures.filter(([name, { symbol = name }]) => answers.get(name) !== symbol).map(([name]) => name);
}

/** The functions that gcc finds in the files whose paths match. */
function declaredIn(includes: string, files: RegExp): string[] {
  const list = join(scratchDirectory(), "prototypes");
  run("gcc", ["-fsyntax-only", "-aux-info", list, "-x", "c", "-"], includes);
  const lines = readFileSync(list, "utf8")
    .split("\n")
    .filter((line) => files.test(line));
  return [...new Set(lines.map((line) => /(\w+) \((?!\*)/.exec(line)[1]))].sort();
}

test.each([
  { header: "zlib.h", files: /\/zlib\.h:/, options: () => [], leftOut: 2 },
  { header: "sqlite3.h", files: /\/sqlite3\.h:/, options: () => [], leftOut: 11 },
  {
    header: "git2.h",
    files: /\/git2\//,
    options: () => ["--notes", notesWith({ "git_*.out": { out: true } })],
    leftOut: 3,
  },
  { header: "string.h", files: /\/string\.h:/, options: () => [], leftOut: 0 },
])("gcc confirms all of $header", async ({ header, files, options, leftOut }) => {
  const includes = `#include <${header}>`;
  const { text, stderr } = await imported(header, "--functions", "--list-left-out", ...options());
  expect(deniedIn(text, includes)).toEqual([]);

  const names = Array.from(text.split("type functions")[1].matchAll(/^ {4}(\w+): func\(/gm), ([, name]) => name);
  const others = Array.from(
    stderr.matchAll(/^left out: the function (\w+): it (?:is variadic|takes a va_list)/gm),
    ([, name]) => name,
  );
  expect([...names, ...others].sort()).toEqual(declaredIn(includes, files));
  expect(others).toHaveLength(leftOut);
  await expectGccToAgree(text, includes);

  expect(Object.keys((await execute(text)).functions)).toEqual(names);
  expect(
    await errorsInProject(projectWith({ "module.ts": text }, { isolatedDeclarations: true, declaration: true })),
  ).toEqual([]);
});

const SAMPLE = `
  typedef struct db db; struct row; struct point { int x; };
  int find(db *db, const struct point *at, long limit, int (*each)(const char *, short));
  int renamed(void) __asm__("renamed_v2");
  int open64(void);
  #define open open64`;

test("a function links by its label, and a macro that renames it is a function too", async () => {
  const header = headerWith(SAMPLE);
  const { text } = await imported(header, "--functions");
  expect(text).toContain('open: func([], i32, { symbol: "open64" })');
  expect(deniedIn(text, SAMPLE)).toEqual([]);

  const mistakes = [
    ["find", "func([db,", 'func([x86_64.handle("row"),'],
    ["find", "ref(point, { nullable: true })", "out(point)"],
    ["find", "}), x86_64.long,", "}), x86_64.ulong,"],
    ["find", "i16], i32", "i32], i32"],
    ["find", "i32)], i32", "i32)], u32"],
    ["renamed", ', { symbol: "renamed_v2" }', ""],
  ];
  for (const [name, right, wrong] of mistakes)
    expect(deniedIn(`import { out, u32 } from "ffi";\n${text.replace(right, wrong)}`, SAMPLE), wrong).toEqual([name]);
});

test("a symbol for macOS has no underscore in front, as its loader expects", async () => {
  const header = headerWith('int plain(void); int inode(void) __asm__("_inode$INODE64");');
  const { text } = await imported(header, "--functions", "--target", "x86_64-apple-darwin");
  expect(text).toContain('plain: func([], i32),\n    inode: func([], i32, { symbol: "inode$INODE64" }),');
});

test("each function and parameter has its name, whichever declaration gives it", async () => {
  const { text } = await imported(headerWith(AWKWARD_PROTOTYPES), "--functions");
  const lines = Array.from(text.split("type functions")[1].matchAll(/^ {2}(\w+): Func<(.*)/gm), ([, name, type]) =>
    [name, ...(type.match(/\w+(?=:)|\b\d+\b/g) ?? [])].join(" "),
  );
  expect(lines).toEqual([
    "used referenced used arg2",
    "implicit pair 2 some",
    "by_typedef arg0",
    "late named",
    "exported",
  ]);
  expect(text).toContain('{ symbol: "late$2" }');
});
