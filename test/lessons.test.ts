import { format } from "node:util";
import { MemoryError } from "maybe-uninit";
import { describe, expect, test } from "vitest";
import { renderPage } from "../lessons/page.js";
import { applyDiff, readLessons } from "../lessons/read.js";
import { compileAll, NODE_OPTIONS } from "./support/compile.js";
import { execute } from "./support/execute.js";

const lessons = readLessons();
const errors = compileAll(
  Object.fromEntries(
    lessons.flatMap(({ id, mistake, fix }) => [
      [`${id}-mistake`, mistake.program],
      [`${id}-fix`, fix.program],
    ]),
  ),
  NODE_OPTIONS,
);

/** The compiler names a type's file where two types would print alike, and that differs between machines. */
const withoutPaths = (message: string) => message.replace(/import\("[^"]*"\)\./g, "");

async function run(program: string) {
  let printed = "";
  const console = { log: (...values: unknown[]) => (printed += `${format(...values)}\n`) };
  const thrown = await execute(program, { console }).then(
    () => undefined,
    (error) => error,
  );
  return { printed, thrown };
}

describe.each(lessons)("$id", ({ id, mistake, fix }) => {
  test("the compiler judges the mistake as the lesson says", () => {
    expect(errors[`${id}-mistake`].map(({ headline }) => headline)).toEqual(
      mistake.compileError ? [expect.stringContaining(mistake.compileError)] : [],
    );
  });

  test("the mistake throws what the lesson says", async () => {
    const { thrown } = await run(mistake.program);
    expect(thrown).toBeInstanceOf(MemoryError);
    expect(thrown.message.slice(0, mistake.throws.length)).toBe(mistake.throws);
  });

  test("the fix compiles, and prints what the lesson says", async () => {
    expect(errors[`${id}-fix`]).toEqual([]);
    expect(await run(fix.program)).toEqual({ printed: fix.prints, thrown: undefined });
  });
});

test("docs/lessons.md is current (rewrite it with --update)", async () => {
  const tried = await Promise.all(
    lessons.map(async (lesson) => {
      const [error] = errors[`${lesson.id}-mistake`];
      return {
        ...lesson,
        compilerSays: error && `error TS${error.code}: ${withoutPaths(error.headline)}`,
        runTimeSays: String((await run(lesson.mistake.program)).thrown),
      };
    }),
  );
  await expect(renderPage(tried)).toMatchFileSnapshot("../docs/lessons.md");
});

test("a diff applies to whole lines, and only where it matches once", () => {
  expect(applyDiff("ab\nb\nc\n", "-b\n+$&\n c\n")).toBe("ab\n$&\nc\n");
  expect(() => applyDiff("a\n", "-b\n")).toThrow("found 0 matches");
  expect(() => applyDiff("b\na\nb\n", "-b\n")).toThrow("found 2 matches");
});
