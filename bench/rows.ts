// The rows of the tables in docs/performance.md.
import { arenaCall } from "./arena-call.js";
import type { Contest } from "./compare.js";
import * as contests from "./contests.js";
import { type Shape, shapesOf } from "./shapes.js";

export { configure } from "../dist/index.js";

const SHAPES = 8;

type Row = (seed: number, peers: contests.Peers) => Contest[];

const over =
  (family: Parameters<typeof shapesOf>[0], contest: (shape: Shape, peers: contests.Peers) => Contest): Row =>
  (seed, peers) =>
    shapesOf(family, SHAPES, seed).map((shape) => contest(shape, peers));

export const ROWS = {
  "one struct: write(value)": over("five", contests.writeOne),
  "one struct: init": over("five", contests.initOne),
  "one struct: five field writes": over("five", contests.writeFields),
  "one struct: unsafeLoad, assumeInit": over("five", contests.loadOne),
  "one struct with a string, bit-fields, variant, option: unsafeLoad, assumeInit": over("rich", contests.loadOne),
  "one struct: decode": over("five", contests.decodeOne),
  "one struct: arrayVec.push": over("five", contests.push),
  "one struct and a string: an arena call": over("five", arenaCall),
  "scalars: fill": over("scalars", contests.fill),
  "scalars: assumeInit": over("scalars", contests.assumeInit),
  "string, bit-fields, variant, option: fill": over("rich", contests.fill),
  "string, bit-fields, variant, option: assumeInit": over("rich", contests.assumeInit),
  "particles: four reads, two writes": over("particles", contests.move),
  "4 KiB of text: read": () => [contests.readText()],
  "100 bytes of text: write": () => [contests.writeText(100)],
  "4 KiB of text: write": () => [contests.writeText(4096)],
  "16 MiB: write, then bytes()": () => [contests.copyBytes()],
} satisfies Record<string, Row>;
