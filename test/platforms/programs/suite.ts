// node suite.js ABI LIBRARY SUITE
import * as m from "maybe-uninit";
import type { AbiName } from "../../oracle/shapes.js";
import { SUITES } from "../suites/index.js";
import { load } from "./load.js";

const [abi, file, suite] = process.argv.slice(2) as [AbiName, string, string];
const { CHECKS, signaturesFor } = SUITES[suite];
const lib = await load(file);
const c = lib.bind(signaturesFor(m[abi]));
for (const [name, check] of Object.entries(CHECKS)) {
  try {
    await check(lib, c, abi);
    console.log(name);
  } catch (error) {
    console.log(`FAILED ${name}:`, error);
  }
}
