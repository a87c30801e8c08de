// Instantiation counts do not depend on the machine, so they can be held to a budget.
import { expect, test } from "vitest";
import { PROGRAMS } from "../../bench/type-programs.js";
import { errorsIn, programOf } from "../support/compile.js";

function instantiations(name: string, slots: number) {
  const program = programOf({ main: `import * as m from "maybe-uninit";\n${PROGRAMS[name](slots)}` });
  const headlines = errorsIn(program, "main").map(({ headline }) => headline);
  expect(headlines).toEqual(name.startsWith("error") ? [expect.stringContaining("unwritten: ")] : []);
  return program.getInstantiationCount();
}

test.each([
  ["fields", 200],
  ["fields, one level down", 350],
  ["indices, ascending", 700],
  ["indices, shuffled", 700],
  ["statements: fields", 800],
  ["statements: fields, one level down", 1100],
  ["statements: indices, ascending", 1500],
  ["error, every field but one unwritten", 100],
  ["error, every other index unwritten", 700],
])("%s: at most %i for each slot, from 40 slots to 400", (name, budget) => {
  // The first use of the library has a cost of its own, which a difference leaves out.
  const [base, few, many] = [4, 40, 400].map((slots) => instantiations(name, slots));
  const [early, late] = [(few - base) / 36, (many - few) / 360];
  expect(base).toBeLessThan(name.startsWith("statements") ? 25_000 : 20_000);
  expect(Math.max(early, late)).toBeLessThanOrEqual(budget);
  expect(late / early).toBeLessThan(1.35);
});

test.each([
  ["functions, bound", 250],
  ["functions, bound and called", 4200],
])("%s: at most %i for each function", (name, budget) => {
  const [base, few] = [4, 40].map((count) => instantiations(name, count));
  expect(base).toBeLessThan(25_000);
  expect((few - base) / 36).toBeLessThanOrEqual(budget);
});

test.each([
  'const place: m.Init<typeof Path> = m.zeroed(Path).write("points.0.x", 1);',
  'const place: m.Init<typeof Path> = m.uninit(Path).fill("points", 0, 2, () => ({ x: 1 }));',
  'const place: m.Uninit<m.Layout> = m.zeroed(Path).take("points.1")[1].at("points");',
])("an annotation on a result stays cheap: %s", (line) => {
  const program = programOf({
    main: `import * as m from "maybe-uninit";
      const Path = m.struct({ points: m.array(m.struct({ x: m.u8 }), 2) });
      ${line}`,
  });
  expect(errorsIn(program, "main")).toEqual([]);
  expect(program.getInstantiationCount()).toBeLessThan(20_000);
});
