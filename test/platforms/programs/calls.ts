// node calls.js ABI LIBRARY
import * as m from "maybe-uninit";
import { CHECKS, signaturesFor } from "../../oracle/calls/library-checks.js";
import type { AbiName } from "../../oracle/shapes.js";
import { load } from "./load.js";

const [abi, file] = process.argv.slice(2) as [AbiName, string];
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
