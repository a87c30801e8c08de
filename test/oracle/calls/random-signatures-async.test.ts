// Every value travels through `bindAsync` as it does through `bind`.
import { i32, MemoryError, u64 } from "maybe-uninit";
import { func, wasmLibrary } from "maybe-uninit/ffi";
import { expect, test } from "vitest";
import { seeded } from "../../support/random.js";
import { scratchDirectory, SEED } from "../compilers.js";
import { buildNative, compileWasm } from "./build.js";
import { prepare } from "./random-signatures-trial.js";
import { CASES } from "./random-signatures-verdict.js";
import { randomCases, signatureOf, sourceOf } from "./random-signatures.js";

/** Each case runs only after its call has returned a promise. */
function buildSuspending(directory: string, source: string, names: string[]) {
  const exports = compileWasm(directory, source);
  const later = names.map((name) => [name, (...args) => Promise.resolve().then(() => exports[name](...args))]);
  return wasmLibrary({ ...exports, ...Object.fromEntries(later) });
}

test.each([
  ["on koffi's threads", "x86_64", (directory, source) => buildNative(directory, source)],
  ["in WebAssembly", "wasm32", buildSuspending],
] as const)("%s", async (_, abi, build) => {
  const cases = randomCases(seeded(SEED), abi, CASES);
  const library = build(
    scratchDirectory(),
    sourceOf(cases),
    cases.map(({ name }) => name),
  );
  const { seen_at, take_count } = library.bind({ seen_at: func([i32], u64), take_count: func([], i32) });
  const takeReport = () => Array.from({ length: take_count() }, (_, index) => seen_at(index));
  let right = 0;
  for (const each of cases) {
    const functions = { [each.name]: signatureOf(each, abi) };
    const { args, conclude } = prepare(each, takeReport);
    const call = library.bindAsync(functions)[each.name];
    const outcome = await call(...args).then(conclude, (error) => error);
    if (outcome instanceof Error) {
      expect([outcome instanceof MemoryError && outcome.kind, takeReport()], outcome.stack).toEqual([
        "invalid-layout",
        [],
      ]);
      if (!/variadic/.test(outcome.message))
        expect(() => library.bind(functions)[each.name](...args)).toThrow(outcome.message);
    } else {
      expect(outcome[0], sourceOf([each])).toEqual(outcome[1]);
      right++;
    }
  }
  expect(right).toBeGreaterThan(CASES / 2);
});
