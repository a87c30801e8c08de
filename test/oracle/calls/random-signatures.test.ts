// A C compiler judges how every value travels: what C reports must be what was sent, and the other way round.
import { i32, MemoryError, u64 } from "maybe-uninit";
import { func } from "maybe-uninit/ffi";
import { expect, test } from "vitest";
import { lastFailure } from "../../../src/fast-paths/compile.js";
import { HOT_VALUES } from "../../../src/fast-paths/routines.js";
import { seeded } from "../../support/random.js";
import { scratchDirectory, SEED } from "../compilers.js";
import { buildNative, buildWasm } from "./build.js";
import { type Case, randomCases, reportOf, type Sample, signatureOf, sourceOf } from "./random-signatures.js";

const CASES = 500;

/** All that a host may refuse. The manual lists the same. */
const REFUSED = {
  wasm32: ["a struct of no bytes", "a struct of one f16, 128-bit integer or aligned blob"],
  x86_64: [
    "a struct of no bytes",
    "a struct that is aligned to more than 8",
    "a small packed struct with a misaligned field",
    "a small struct with an f16, a 128-bit integer or an aligned blob",
    "a float beside a reserved field, which C may have as a member or as a gap,",
  ],
};

/** Makes the call, and gives what each side should have got beside what it did. */
function exchange(call, { parameters, result }: Case, takeReport: () => bigint[]) {
  const expected = { inC: [], here: [] };
  const here = [];
  const args = parameters.flatMap((parameter) => {
    if (parameter.how === "out") return [];
    const sent = parameter.how === "callback" ? parameter.answer : parameter.sent;
    if (sent) expected.inC.push(reportOf(sent));
    if (parameter.how !== "callback") return [sent.value];
    expected.here.push(...parameter.given.map((sample) => reportOf(sample)));
    return [
      (...values) => {
        here.push(...parameter.given.map((sample, index) => reportOf(sample, values[index])));
        return sent?.value;
      },
    ];
  });
  const outputs = parameters.flatMap((parameter) => ("returned" in parameter ? [parameter.returned] : []));
  const returned: Sample[] = result ? [result, ...outputs] : outputs;
  const values = outputs.length ? call(...args) : [call(...args)];
  expected.here.push(...returned.map((sample) => reportOf(sample)));
  here.push(...returned.map((sample, index) => reportOf(sample, values[index])));
  return [
    { inC: takeReport(), here },
    { inC: expected.inC.flat(), here: expected.here },
  ];
}

/** Calls until the function, its callbacks and its layouts have generated code. */
function heat(call, { parameters }: Case, forgetReport: () => void) {
  const args = parameters.flatMap((parameter) =>
    parameter.how === "out"
      ? []
      : [parameter.how === "callback" ? () => parameter.answer?.value : parameter.sent.value],
  );
  for (let round = 0; round < HOT_VALUES; round++) {
    call(...args);
    forgetReport();
  }
}

test.each([
  ["gcc and koffi", "x86_64", buildNative],
  ["clang and koffi", "x86_64", (directory, source) => buildNative(directory, source, "clang")],
  ["clang and wasm32", "wasm32", buildWasm],
] as const)("%s agree on every value, cold and hot", (_, abi, build) => {
  const cases = randomCases(seeded(SEED), abi, CASES);
  const library = build(scratchDirectory(), sourceOf(cases));
  const { seen_at, take_count } = library.bind({ seen_at: func([i32], u64), take_count: func([], i32) });
  const takeReport = () => Array.from({ length: take_count() }, (_, index) => seen_at(index));
  const refusals = [];
  for (const each of cases) {
    const { [each.name]: call } = library.bind({ [each.name]: signatureOf(each, abi) });
    try {
      const source = sourceOf([each]).split("count = 0; return taken; }")[1];
      const [cold, expected] = exchange(call, each, takeReport);
      expect.soft(cold, source).toEqual(expected);
      heat(call, each, take_count);
      expect.soft(exchange(call, each, takeReport)[0], `hot: ${source}`).toEqual(expected);
    } catch (error) {
      if (!(error instanceof MemoryError) || !error.message.includes("cannot be passed by value"))
        throw new Error(sourceOf([each]), { cause: error });
      expect(error.path).toMatch(new RegExp(`^${each.name}\\.`));
      expect(takeReport()).toEqual([]);
      refusals.push(error.message.replace(/.*?: | cannot.*/g, ""));
    }
  }
  expect(REFUSED[abi]).toEqual(expect.arrayContaining([...new Set(refusals)]));
  expect(refusals.length).toBeLessThan(CASES / 4);
  expect(lastFailure).toBe(undefined);
});
