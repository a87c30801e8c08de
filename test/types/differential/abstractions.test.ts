// Random programs that reach a place through generic helpers, classes, unions, mapped types and statements,
// with type arguments inferred or stated, and that pass it to C.
// Many are wrong on purpose. Whatever compiles must run without reading an unwritten slot.
//
// For a longer search, run this file with any of these set. It then prints its counts and every hole.
//   PROGRAMS  how many to try
//   COMPILER  the one to use: typescript-7 (the default), typescript or typescript-5.4
//   PACKAGE   the folder of another build to test
//   SEED      where the random choices start
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { ROOT } from "../../support/examples.js";
import { WRAPPERS } from "../../support/random-layouts.js";
import { type Random, seeded } from "../../support/random.js";
import { compileBatch } from "./batch.js";
import { firstBrokenStep, judge, sourceOf } from "./judge.js";
import { type Line, randomProgram } from "./program.js";
import { Tally } from "./tally.js";

const { PROGRAMS, COMPILER, PACKAGE, SEED } = process.env;
const isSearch = Boolean(PROGRAMS ?? COMPILER ?? PACKAGE ?? SEED);
const QUICK = 400;
/** Bounds the compiler's memory. */
const BATCH = 500;

const ABSTRACTIONS = [
  ...["state", "layout", "part", "key", "place", "holder"].map((what) => `generic ${what}`),
  ...["class", "union of states", "union of layouts", "mapped type", "container", "wide key"],
  ...["statement", "control flow", "loop", "after take", "stated type arguments"],
  ...[
    "by ref",
    "by value",
    "by pointer",
    "in a helper",
    "of a generic layout",
    "of a wider signature",
    "passed on",
  ].map((how) => `call ${how}`),
];
const CALLS_AND_LAYOUTS = [
  ...["method", "statement"].flatMap((style) => ["write", "fill", "assign"].map((name) => `${style} ${name}`)),
  ...["token", "alias", "bit-field", "bit-field write", "transpose", "updateEach", "address", "pointer"],
  ...[...Object.keys(WRAPPERS), "flexible", "reserved", "union", "variants", "blob"].map((name) => `${name}(…)`),
];

/** A program that calls only what the package has, since an older one lacks some layouts and functions. */
function programFor(library: object, random: Random, withCalls: boolean): Line[] {
  for (;;) {
    const program = randomProgram(random, withCalls);
    const names = sourceOf(program).match(/(?<=\bm\.)[a-z]\w*/g) ?? [];
    if (!PACKAGE || names.every((name) => name in library)) return program;
  }
}

async function search(compiler: string, count: number, seed: number) {
  const root = resolve(PACKAGE ?? ROOT);
  const library = await import(pathToFileURL(join(root, "dist/index.js")).href);
  const calls = join(root, "dist/ffi.js");
  const ffi = existsSync(calls) ? await import(pathToFileURL(calls).href) : undefined;
  const random = seeded(seed);
  const tally = new Tally();
  while (tally.programs < count) {
    const programs = Array.from({ length: Math.min(BATCH, count - tally.programs) }, () =>
      programFor(library, random, !!ffi),
    );
    const errors = await compileBatch(programs.map(sourceOf), compiler, root);
    const known = tally.holes.length;
    programs.forEach((program, index) =>
      tally.add(judge(program, errors[index], library, ffi), firstBrokenStep(program, errors[index]) < 0),
    );
    if (isSearch) console.log([...tally.holes.slice(known), `${tally.programs} of ${count} tried`].join("\n\n"));
  }
  if (isSearch) console.log({ compiler, seed, ...tally, holes: tally.holes.length });
  expect(tally.holes.sort((a, b) => a.length - b.length).slice(0, 5)).toEqual([]);
  return tally;
}

test("whatever compiles reads only what is written", { timeout: isSearch ? 0 : undefined }, async () => {
  const tally = await search(COMPILER ?? "typescript-7", Number(PROGRAMS ?? QUICK), Number(SEED ?? 2026));

  expect(tally.compiled / tally.programs).toBeGreaterThan(0.6);
  expect(tally.steps.refused / tally.programs).toBeLessThan(0.05);
  expect(ABSTRACTIONS.filter((kind) => tally.share(kind) < 0.1)).toEqual([]);
  expect(ABSTRACTIONS.filter((kind) => !tally.kinds[kind].caught)).toEqual([]);
  expect(CALLS_AND_LAYOUTS.filter((kind) => tally.share(kind) < 0.1)).toEqual([]);
});

test.skipIf(isSearch).for([
  ["typescript", 6],
  ["typescript-5.4", 54],
] as const)("so it is with %s", async ([compiler, seed]) => {
  const { probes } = await search(compiler, QUICK / 25, seed);
  expect(Math.min(probes.accepted, probes.caught)).toBeGreaterThan(10);
});
