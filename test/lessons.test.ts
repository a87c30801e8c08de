import { format } from "node:util";
import { MemoryError } from "maybe-uninit";
import { describe, expect, test } from "vitest";
import { MODULE_DECLARATION, readModules } from "../lessons/modules.js";
import { renderPage } from "../lessons/page.js";
import { applyDiff, readLessons } from "../lessons/read.js";
import { compile, compileAll, NODE_OPTIONS } from "./support/compile.js";
import { execute } from "./support/execute.js";

const lessons = readLessons();
const stages = lessons.flatMap(({ id, stages }) => stages.map((stage, index) => ({ id: `${id}-${index + 1}`, stage })));
const errors = compileAll(
  {
    ...Object.fromEntries(stages.map(({ id, stage }) => [id, stage.mistake.program])),
    ...Object.fromEntries(lessons.map(({ id, fixed }) => [id, fixed])),
    "modules.d": MODULE_DECLARATION,
  },
  NODE_OPTIONS,
);

/** Node imports WebAssembly only with a flag, so the module that a program imports is passed in. */
async function run(program: string) {
  let printed = "";
  const console = { log: (...values: unknown[]) => (printed += `${format(...values)}\n`) };
  const [line = "", specifier] = /^import \* as wasm from "(.*)";$/m.exec(program) ?? [];
  const module = readModules().find((each) => each.specifier === specifier);
  const wasm = module && (await WebAssembly.instantiate(module.bytes)).instance.exports;
  const thrown = await execute(program.replace(line, ""), { console, wasm }).then(
    () => undefined,
    (error) => error,
  );
  return { printed, thrown };
}

describe.each(stages)("$id", ({ id, stage: { mistake } }) => {
  test("the compiler judges the mistake as the lesson says", () => {
    expect(errors[id].map(({ headline }) => headline)).toEqual(
      mistake.compileError ? [expect.stringContaining(mistake.compileError)] : [],
    );
  });

  test("the mistake throws what the lesson says", async () => {
    const { thrown } = await run(mistake.program);
    expect(thrown).toBeInstanceOf(MemoryError);
    expect(thrown.message.slice(0, mistake.throws.length)).toBe(mistake.throws);
  });
});

test.each(lessons)("$id: the fix compiles, and prints what the lesson says", async ({ id, fixed, prints }) => {
  expect(errors[id]).toEqual([]);
  expect(await run(fixed)).toEqual({ printed: prints, thrown: undefined });
});

describe("what the lessons say in passing", () => {
  function edited(id: string, version: "mistake" | "fix", from: string, to: string) {
    const { program } = lessons.find((lesson) => lesson.id === id)!.stages.at(-1)![version];
    expect(program).toContain(from);
    return program.replace(from, to).replace(/^/, 'import * as more from "maybe-uninit";\n');
  }
  const headlines = (program: string) => compile(program, NODE_OPTIONS).map(({ headline }) => headline);

  test.each([
    ["fields", "mistake", "point.assumeInit()", 'point.read("x")', "2.5"],
    ["fields", "mistake", 'write(point, "x", 2.5)', "more.assign(point, { x: 1.5, y: 2.5 })", "y: 2.5"],
    ["fields", "mistake", "point.assumeInit()", 'point.write("y", 1).assumeInit()', "y: 1"],
    [
      "arrays-and-ranges",
      "mistake",
      "const samples = wave.assumeInit();",
      "for (const i of [500]) more.write(wave, i, i);\nconst samples = wave.isInit() ? wave.assumeInit() : [];",
      "498, 499, 500",
    ],
    [
      "didinit",
      "fix",
      "height.redeem(height.slot.write(480))",
      'half.initWith("height", (slot) => slot.write(480))',
      "480",
    ],
    ["foreign-writers", "mistake", "nanos: u32", "nanos: more.maybeUninit(u32)", "seconds: 60"],
  ] as const)("%s: the other way compiles and runs", async (id, version, from, to, prints) => {
    const program = edited(id, version, from, to);
    expect(headlines(program)).toEqual([]);
    expect(await run(program)).toEqual({ printed: expect.stringContaining(prints), thrown: undefined });
  });

  test.each([
    ["fields", 'write(point, "y", 2.5)', 'point.read("y");\nwrite(point, "y", 2.5)', "unwritten: y"],
    ["fields", 'write(point, "y", 2.5)', 'if (Date.now()) write(point, "y", 2.5)', "unwritten: y"],
    ["zeroed-and-validity", "rate: u32", "rate: more.nonZero(u32)", "unwritten: rate"],
  ])("%s: the compiler asks for the other slot", (id, from, to, reason) => {
    expect(headlines(edited(id, "fix", from, to))).toEqual([expect.stringContaining(reason)]);
  });

  test("without its phantom, the typestate lets the mistake through", () => {
    expect(headlines(edited("build-your-own", "mistake", "declare readonly missing: Missing;", ""))).toEqual([]);
  });
});

test("docs/lessons.md is current (rewrite it with --update)", async () => {
  const verdicts = new Map();
  for (const { id, stage } of stages) {
    const [error] = errors[id];
    verdicts.set(stage, {
      compilerSays: error && `error TS${error.code}: ${error.headline}`,
      runTimeSays: String((await run(stage.mistake.program)).thrown),
    });
  }
  await expect(renderPage(lessons, verdicts)).toMatchFileSnapshot("../docs/lessons.md");
});

test("a diff applies to whole lines, and only where it matches once", () => {
  expect(applyDiff("ab\nb\nc\n", "-b\n+$&\n c\n")).toBe("ab\n$&\nc\n");
  expect(() => applyDiff("a\n", "-b\n")).toThrow("found 0 matches");
  expect(() => applyDiff("b\na\nb\n", "-b\n")).toThrow("found 2 matches");
});
