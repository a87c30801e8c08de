// The tests that each platform must pass.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { HOT_VALUES } from "../../src/fast-paths/routines.js";
import { CASES, expectAgreement } from "../oracle/calls/random-signatures-verdict.js";
import { randomCases, sourceOf } from "../oracle/calls/random-signatures.js";
import { SEED } from "../oracle/compilers.js";
import { seeded } from "../support/random.js";
import type { Machine } from "./machines.js";
import { SUITES } from "./suites/index.js";

/** Builds a library in the project, and gives its file. */
function built({ name, extension, compile }: Machine, project: string, library: string, source: string) {
  const file = join(project, `${library}-${name.replace(/\W/g, "")}${extension}`);
  compile(source, file);
  return file;
}

/** The project needs the program `suite`. */
export function testSuites(machine: Machine, project: string) {
  test.each(Object.entries(SUITES))(`${machine.name}: %s`, (suite, { source, CHECKS }) => {
    const file = built(machine, project, suite, readFileSync(join(import.meta.dirname, "..", source), "utf8"));
    expect(machine.node(project, ["suite.js", machine.abi, file, suite]).split(/\r?\n/)).toEqual(Object.keys(CHECKS));
  });
}

/** The project needs the program `random` too. */
export function testPlatform(machine: Machine, project: string) {
  const { name, abi, node } = machine;
  test(`${name}: the random signatures have no wrong value, cold or hot`, () => {
    const file = built(machine, project, "random", sourceOf(randomCases(seeded(SEED), abi, CASES)));
    expectAgreement(JSON.parse(node(project, ["random.js", abi, file, ...[SEED, CASES, HOT_VALUES].map(String)])), abi);
  });
  testSuites(machine, project);
}
