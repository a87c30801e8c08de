// Random control flow, with the run time as the judge: each program runs down every path.
import fc from "fast-check";
import { MemoryError } from "maybe-uninit";
import { expect, test } from "vitest";
import plugin from "../../src/eslint/index.js";
import { execute } from "../support/execute.js";
import { lintAll, PRELUDE } from "./harness.js";

const MAX_TOSSES = 12;

const action = fc
  .tuple(
    fc.constantFrom("p", "p", "q"),
    fc.constantFrom(
      ".drop()",
      '.take("a")',
      '.at("b").drop()',
      ".assumeInit()",
      ".read()",
      '.read("a")',
      '.read("n")',
      '.write("a", "")',
      '.write("b", "").write("n", 1)',
      '.write({ a: "", b: "", n: 1 })',
      " = p",
      " = q",
      ' = init(Pair, { a: "", b: "", n: 1 })',
    ),
  )
  .map(([referrer, operation]) => `${referrer}${operation};`);

const condition = fc.constantFrom("coin[0]", "coin[0]", "flag", "!flag", "flag && coin[0]", "!flag || coin[0]");

function block(depth: number, loops: boolean, inLoop = false): fc.Arbitrary<string> {
  const exits = ["return", "throw new RangeError()", ...(inLoop ? ["break", "continue"] : [])];
  const statements = [
    action,
    action,
    action,
    fc.tuple(condition, fc.constantFrom(...exits)).map(([test, exit]) => `if (${test}) ${exit};`),
  ];
  if (depth > 0) {
    const inner = block(depth - 1, loops, inLoop);
    const guarded = inner.map((body) => `try { if (coin[0]) throw new RangeError(); ${body} }`);
    statements.push(
      fc.tuple(condition, inner).map(([test, body]) => `if (${test}) { ${body} }`),
      fc.tuple(condition, inner, inner).map(([test, a, b]) => `if (${test}) { ${a} } else { ${b} }`),
      fc.tuple(guarded, inner).map(([a, b]) => `${a} catch (e) { if (e instanceof MemoryError) throw e; ${b} }`),
      fc.tuple(guarded, action).map(([a, b]) => `${a} finally { ${b} }`),
    );
    if (loops) statements.push(block(depth - 1, loops, true).map((body) => `while (coin[0]) { ${body} }`));
  }
  return fc.array(fc.oneof(...statements), { minLength: 1, maxLength: 3 }).map((lines) => lines.join("\n"));
}

/** Whether some sequence of tosses ends in a `MemoryError`. Past the limit, every toss is false. */
function canFail(run: (coin: object, flag: boolean) => void, tosses: boolean[] = []): boolean {
  let next = 0;
  const toss = () => tosses[next++] ?? false;
  try {
    run(Object.defineProperty({}, 0, { get: toss }), toss());
  } catch (error) {
    if (error instanceof MemoryError) return true;
    if (!(error instanceof RangeError)) throw error;
  }
  for (let at = tosses.length; at < Math.min(next, MAX_TOSSES); at++)
    if (canFail(run, [...tosses, ...Array(at - tosses.length).fill(false), true])) return true;
  return false;
}

async function judge(loops: boolean) {
  const bodies = fc.sample(block(2, loops), { seed: 6, numRuns: 100 });
  const codes = bodies.map(
    (body) => `${PRELUDE}
      export function run(coin: boolean[], flag: boolean) {
        let p = init(Pair, { a: "", b: "", n: 1 }), q = p;
        ${body}
        p.read("a");
      }`,
  );
  const config = { plugins: { plugin }, rules: { "plugin/no-use-after-move": "error" } };
  const verdicts = [];
  for (const [index, { code, messages }] of lintAll(codes, config).entries()) {
    const { run } = await execute(code);
    verdicts.push({ body: bodies[index], reported: messages.length > 0, fails: canFail(run as never) });
  }
  expect(verdicts.filter(({ fails }) => fails).length).toBeGreaterThan(verdicts.length / 5);
  expect(verdicts.filter(({ fails }) => !fails).length).toBeGreaterThan(verdicts.length / 5);
  return verdicts;
}

test("without loops, a program is reported exactly if it can fail", async () => {
  expect((await judge(false)).filter(({ reported, fails }) => reported !== fails)).toEqual([]);
});

test("with loops, a program is reported only if it can fail", async () => {
  expect((await judge(true)).filter(({ reported, fails }) => reported && !fails)).toEqual([]);
});
