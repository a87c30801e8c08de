// node random.js ABI LIBRARY SEED CASES ROUNDS
import { trial } from "../../oracle/calls/random-signatures-trial.js";
import { randomCases } from "../../oracle/calls/random-signatures.js";
import type { AbiName } from "../../oracle/shapes.js";
import { seeded } from "../../support/random.js";
import { load } from "./load.js";

const [abi, file, seed, cases, rounds] = process.argv.slice(2) as [AbiName, ...string[]];
console.log(JSON.stringify(trial(await load(file), randomCases(seeded(+seed), abi, +cases), abi, +rounds)));
