// Programs whose comments say what a rule must report:
//
//   p.read(); // lint: dropped        a report on this line, with this message id
//   p.drop(); // moved                the line that the message must name
//
// Every program must compile, so that no case passes because its types were broken.
import { RuleTester } from "@typescript-eslint/rule-tester";
import { Linter } from "eslint";
import * as library from "maybe-uninit";
import tseslint from "typescript-eslint";
import { afterAll, describe, expect, it, test } from "vitest";
import plugin from "../../src/eslint/index.js";
import { errorsIn, NODE_OPTIONS, pathOf, programOf } from "../support/compile.js";
import { ROOT } from "../support/examples.js";
import { execute } from "../support/execute.js";

Object.assign(RuleTester, { afterAll, describe, it });

/** On one line, so that a case's own lines follow it directly. `yes` and `also` may each be true or false. */
export const PRELUDE = `import { ${Object.keys(library).join(", ")} } from "maybe-uninit";
  import type { Arena, DidInit, Init, Initializer, Layout, Memory, PartialInit, Ptr, Uninit, Uninitialized } from "maybe-uninit";
  declare const yes: boolean, also: boolean;
  const Text = boxed<string>();
  const Point = struct({ x: u8, y: u8 });
  const Pair = struct({ a: Text, b: Text, n: u8 });
  const Texts = array(Text, 3);
  const Job = struct({ name: wasm32.pointer(cstring()), tries: u8 });
  const point = () => init(Point, { x: 1, y: 2 });
  const pair = () => init(Pair, { a: "a", b: "b", n: 1 });
  const risky = () => { if (also) throw new RangeError(); };
  const KEY = Symbol();`.replaceAll("\n", "");

/** The programs can import each of the `modules` by its name. */
function compileCases(codes: string[], modules: Record<string, string> = {}) {
  const sources = Object.fromEntries(codes.map((code, index) => [`lint-${index}`, code]));
  const paths = Object.fromEntries(Object.keys(modules).map((name) => [name, [pathOf(name)]]));
  const program = programOf({ ...modules, ...sources }, { ...NODE_OPTIONS, paths });
  // A fixed program is linted under the name of the original, but was compiled under its own.
  const parseForESLint = (code: string, options: { filePath: string }) =>
    (tseslint.parser.parseForESLint as (code: string, options: object) => unknown)(code, {
      ...options,
      filePath: codes.includes(code) ? pathOf(`lint-${codes.indexOf(code)}`) : options.filePath,
    });
  return {
    languageOptions: { parser: { ...tseslint.parser, parseForESLint }, parserOptions: { programs: [program] } },
    files: Object.entries(sources).map(([name, code]) => ({
      code,
      filename: pathOf(name),
      compileErrors: () => errorsIn(program, name),
    })),
  };
}

/** What a config reports in each of a list of programs. */
export function lintAll(codes: string[], config: object, modules: Record<string, string> = {}) {
  const { languageOptions, files } = compileCases(codes, modules);
  const linter = new Linter({ cwd: ROOT });
  return files.map((file) => ({
    ...file,
    messages: linter.verify(file.code, [{ files: ["**/*.ts"], languageOptions }, config], file.filename),
  }));
}

function reportsIn(code: string) {
  const lines = code.split("\n");
  const moved = lines.findIndex((line) => line.includes("// moved")) + 1;
  return lines.flatMap((text, index) => {
    const [, messageId, rest] = /\/\/ (?:moved, )?lint: (\w+)(.*)/.exec(text) ?? [];
    if (!messageId) return [];
    return { messageId, line: index + 1, ...(moved && { data: { where: `line ${moved}${rest}` } }) };
  });
}

/** A case is a program, or a program and what each suggestion of its first report makes of it. `fix` is the automatic fix. */
type Case = string | [code: string, suggestions: Record<string, string>];

export function testRule(rule: keyof typeof plugin.rules, cases: Record<string, Case>) {
  const entries = Object.entries(cases).map(([name, given]) => {
    const [code, { fix, ...suggestions } = {}] = typeof given === "string" ? [given] : given;
    return { name, code: `${PRELUDE}\n${code}`, suggestions, output: fix ? `${PRELUDE}\n${fix}` : null };
  });
  const { languageOptions, files } = compileCases([
    ...entries.map(({ code }) => code),
    ...entries.flatMap(({ output }) => output ?? []),
  ]);
  const tests = entries.map(({ name, code, suggestions, output }, index) => {
    const fixes = Object.entries(suggestions).map(([messageId, text]) => ({
      messageId,
      output: `${PRELUDE}\n${text}`,
    }));
    const errors = reportsIn(code).map((report, nth) => ({ ...report, suggestions: nth === 0 ? fixes : [] }));
    return { name, code, filename: files[index].filename, errors, output };
  });

  test.each(entries.map(({ name }, index) => [name, index] as const))("compiles: %s", (_, index) => {
    expect(files[index].compileErrors()).toEqual([]);
  });
  new RuleTester({ languageOptions }).run(rule, plugin.rules[rule] as never, {
    valid: tests
      .filter(({ errors }) => errors.length === 0)
      .map(({ name, code, filename }) => ({ name, code, filename })),
    invalid: tests.filter(({ errors }) => errors.length > 0) as never,
  });
  return tests;
}

/** The `MemoryError`s that a program throws, over every value of `yes` and `also`. */
async function refusalsOf(code: string) {
  const refusals: library.MemoryError[] = [];
  // What C gave the program. An object that it leaks would raise a warning in whichever test runs next.
  const given: unknown[] = [];
  for (const yes of [true, false])
    for (const also of [true, false])
      await execute(code, { yes, also, given, console: { log() {} } }).catch((error) => {
        if (error instanceof library.MemoryError) refusals.push(error);
        else if (!(error instanceof RangeError)) throw error;
      });
  for (const result of await Promise.allSettled(given))
    if (result.status === "fulfilled") for (const item of [result.value].flat()) (item as { drop?(): void })?.drop?.();
  return refusals;
}

type Programs = Record<string, string>;
const STALE = /^((uninit-read|use-after-move|use-after-free),?)+$/;

/** Tests a rule, and that the run time refuses the wrong programs, with errors of these kinds, and no others. */
export function testVerdicts(rule: keyof typeof plugin.rules, wrong: Programs, right: Programs, refusals = STALE) {
  const cases = testRule(rule, { ...wrong, ...right });
  test.each(cases)("the run time agrees: $name", async ({ name, code }) => {
    const kinds = (await refusalsOf(code)).map(({ kind }) => kind);
    if (name in right) expect(kinds).toEqual([]);
    else expect(kinds.join()).toMatch(refusals);
  });
}

export const testMoves = (wrong: Programs, right: Programs, refusals?: RegExp) =>
  testVerdicts("no-use-after-move", wrong, right, refusals);
