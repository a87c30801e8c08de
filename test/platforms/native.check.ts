import { join } from "node:path";
import { describe, test } from "vitest";
import { HOT_VALUES } from "../../src/fast-paths/routines.js";
import { CASES, expectAgreement } from "../oracle/calls/random-signatures-verdict.js";
import { randomCases, sourceOf } from "../oracle/calls/random-signatures.js";
import { SEED } from "../oracle/compilers.js";
import { seeded } from "../support/random.js";
import { arm64, windows, x86 } from "./machines.js";
import { projectWith } from "./project.js";

const project = projectWith("random");

describe.each([arm64, windows, x86])("on $name", ({ name, abi, compile, node }) => {
  test("gcc and koffi agree on every value of the random signatures, cold and hot", () => {
    const file = `random-${name}.dll`;
    compile(sourceOf(randomCases(seeded(SEED), abi, CASES)), join(project, file));
    const verdict = JSON.parse(node(project, ["random.js", abi, file, `${SEED}`, `${CASES}`, `${HOT_VALUES}`]));
    expectAgreement(verdict, abi);
  });
});
