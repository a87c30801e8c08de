// The tests that each platform must pass.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { HOT_VALUES } from "../../src/fast-paths/routines.js";
import { CHECKS } from "../oracle/calls/library-checks.js";
import { CASES, expectAgreement } from "../oracle/calls/random-signatures-verdict.js";
import { randomCases, sourceOf } from "../oracle/calls/random-signatures.js";
import { SEED } from "../oracle/compilers.js";
import { seeded } from "../support/random.js";
import type { Machine } from "./machines.js";

const LIBRARY = readFileSync(join(import.meta.dirname, "../oracle/calls/library.c"), "utf8");

/** The project needs the programs `random` and `calls`. */
export function testPlatform({ name, abi, extension, compile, node }: Machine, project: string) {
  function run(program: string, source: string, ...args: number[]) {
    const file = join(project, `${program}-${name.replace(/\W/g, "")}${extension}`);
    compile(source, file);
    return node(project, [`${program}.js`, abi, file, ...args.map(String)]);
  }

  test(`${name}: the random signatures have no wrong value, cold or hot`, () => {
    const source = sourceOf(randomCases(seeded(SEED), abi, CASES));
    expectAgreement(JSON.parse(run("random", source, SEED, CASES, HOT_VALUES)), abi);
  });

  test(`${name}: the calls`, () => {
    expect(run("calls", LIBRARY).split(/\r?\n/)).toEqual(Object.keys(CHECKS));
  });
}
