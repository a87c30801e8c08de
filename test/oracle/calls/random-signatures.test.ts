// A C compiler judges how every value travels: what C reports must be what was sent, and the other way round.
import { expect, test } from "vitest";
import { lastFailure } from "../../../src/fast-paths/compile.js";
import { HOT_VALUES } from "../../../src/fast-paths/routines.js";
import { seeded } from "../../support/random.js";
import { scratchDirectory, SEED } from "../compilers.js";
import { buildNative, buildWasm } from "./build.js";
import { trial } from "./random-signatures-trial.js";
import { CASES, expectAgreement } from "./random-signatures-verdict.js";
import { randomCases, sourceOf } from "./random-signatures.js";

test.each([
  ["gcc and koffi", "x86_64", buildNative],
  ["clang and koffi", "x86_64", (directory, source) => buildNative(directory, source, "clang")],
  ["clang and wasm32", "wasm32", buildWasm],
] as const)("%s agree on every value, cold and hot", (_, abi, build) => {
  const cases = randomCases(seeded(SEED), abi, CASES);
  const library = build(scratchDirectory(), sourceOf(cases));
  expectAgreement(trial(library, cases, abi, HOT_VALUES), abi);
  expect(lastFailure).toBe(undefined);
});
