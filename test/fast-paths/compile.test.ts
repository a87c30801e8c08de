// What an error from `new Function` costs. Each test has a copy of the library, since a refusal lasts.
import { runInNewContext } from "node:vm";
import { afterEach, expect, test, vi } from "vitest";
import { countCompilations } from "../support/generated.js";

afterEach(() => {
  vi.unstubAllGlobals();
  vi.resetModules();
});

const OPERATIONS = {
  "a write": (place) => Array.from({ length: 2100 }, () => place.at(8).write({ field: 7 })),
  "a fill": (place) => Array.from({ length: 300 }, () => place.fill(() => ({ field: 7 }))),
  "a write by a path": (place) => Array.from({ length: 2100 }, () => place.write("8.field", 7)),
};

/** Does an operation while every compilation throws, and then uses another layout while none does. */
async function afterThrowing(error, operate) {
  vi.resetModules();
  const m = await import("maybe-uninit");
  const compiler = await import("../../src/fast-paths/compile.js");
  const placeOf = (int) => m.uninit(m.array(m.struct({ field: int }), 9));
  const [first, second] = [placeOf(m.u8), placeOf(m.u32)];
  const failed = countCompilations(error);
  operate(first);
  const attempts = failed.length;
  operate(first);
  expect([failed.length, first.read("8.field")]).toEqual([attempts, 7]);
  vi.unstubAllGlobals();
  const later = countCompilations();
  m.configure({ codegen: true });
  operate(second);
  expect(second.read("8.field")).toBe(7);
  return { attempts, compilesLater: later.length > 0, lastFailure: compiler.lastFailure };
}

test.each([
  ["a write", new RangeError("Maximum call stack size exceeded")],
  ["a fill", new SyntaxError("Unexpected token")],
  ["a write by a path", new Error("out of memory")],
])("%s that meets %o loses only its own routine", async (operation, error) => {
  const { compilesLater, lastFailure } = await afterThrowing(error, OPERATIONS[operation]);
  expect([compilesLater, lastFailure]).toEqual([true, error]);
});

test.each([
  ["this realm", new EvalError("refused by policy")],
  ["another realm", runInNewContext('new EvalError("refused by policy")')],
])("a host that refuses with an error of %s is asked once", async (_, error) => {
  const outcome = await afterThrowing(error, OPERATIONS["a fill"]);
  expect(outcome).toEqual({ attempts: 1, compilesLater: false, lastFailure: undefined });
});
