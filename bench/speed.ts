// Usage: speed.ts [pattern] [--no-codegen] [--no-peers] [--seed n], to run only the contests whose title matches.
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { setFlagsFromString } from "node:v8";
import { compare, type Contest } from "./compare.js";
import { PEERS } from "./peers.js";
import { configure, ROWS } from "./rows.js";

const { values: options, positionals } = parseArgs({
  options: {
    "no-codegen": { type: "boolean" },
    "no-peers": { type: "boolean" },
    seed: { type: "string", default: "1" },
  },
  allowPositionals: true,
});
// V8 guesses, for each literal, whether to allocate in the old generation. Where a long list of results is
// built, that guess falls by chance and changes any contender's time tenfold.
setFlagsFromString("--no-allocation-site-pretenuring");
// For the whole run, as in a real program: code that has served both ways is slower at each.
configure({ codegen: !options["no-codegen"] });

function verify({ contenders, verify }: Contest): void {
  for (const [name, run] of Object.entries(contenders)) verify(run, name);
}

const chosen = Object.entries(ROWS)
  .filter(([title]) => new RegExp(positionals[0] ?? "").test(title))
  .map(([title, make]) => ({ title, all: make(Number(options.seed), options["no-peers"] ? {} : PEERS) }));
// Everything runs before anything is timed, so that no call site in a library has seen only one layout.
for (const { all } of chosen) all.forEach(verify);

console.log(`Node ${process.version}, ${cpus()[0]?.model}, ${cpus().length} cores.`);
console.log("The median time for a record, and the ratio to the first row: the median, the worst and each shape's.");
for (const { title, all } of chosen) {
  await compare(title, all);
  all.forEach(verify);
}
