// Usage: speed.ts [pattern] [--no-codegen] [--no-peers] [--seed n], to run only the contests whose title matches.
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { setFlagsFromString } from "node:v8";
import { configure } from "../dist/index.js";
import { arenaCall } from "./arena-call.js";
import { compare, type Contest } from "./compare.js";
import * as contests from "./contests.js";
import { PEERS } from "./peers.js";
import { type Shape, shapesOf } from "./shapes.js";

const SHAPES = 8;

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

const over = (family: Parameters<typeof shapesOf>[0], contest: (shape: Shape) => Contest) => () =>
  shapesOf(family, SHAPES, Number(options.seed)).map(contest);

const TABLE: Record<string, () => Contest[]> = {
  "one struct: write(value)": over("five", contests.writeOne),
  "one struct: five field writes": over("five", contests.writeFields),
  "one struct: unsafeLoad, assumeInit": over("five", contests.loadOne),
  "one struct: decode": over("five", contests.decodeOne),
  "one struct: arrayVec.push": over("five", contests.push),
  "one struct and a string: an arena call": over("five", arenaCall),
  "scalars: fill": over("scalars", contests.fill),
  "scalars: assumeInit": over("scalars", contests.assumeInit),
  "string, bit-fields, variant, option: fill": over("rich", contests.fill),
  "string, bit-fields, variant, option: assumeInit": over("rich", contests.assumeInit),
  "particles: four reads, two writes": over("particles", contests.move),
  "16 MiB: write, then bytes()": () => [contests.copyBytes()],
};

function entered(contest: Contest): Contest {
  if (!options["no-peers"]) return contest;
  return {
    ...contest,
    contenders: Object.fromEntries(Object.entries(contest.contenders).filter(([name]) => !(name in PEERS))),
  };
}

function verify({ contenders, verify }: Contest): void {
  for (const [name, run] of Object.entries(contenders)) verify(run, name);
}

const chosen = Object.entries(TABLE)
  .filter(([title]) => new RegExp(positionals[0] ?? "").test(title))
  .map(([title, make]) => ({ title, all: make().map(entered) }));
// Everything runs before anything is timed, so that no call site in a library has seen only one layout.
for (const { all } of chosen) all.forEach(verify);

console.log(`Node ${process.version}, ${cpus()[0]?.model}, ${cpus().length} cores.`);
console.log("The median time for a record, and the ratio to the first row: the median, the worst and each shape's.");
for (const { title, all } of chosen) {
  await compare(title, all);
  all.forEach(verify);
}
