// Random programs construct, borrow, keep, give away and drop objects, against a C library that keeps books.
// For a longer search, set PROGRAMS to how many to try in each test, and ORACLE_SEED.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { HOT_VALUES } from "../../../src/fast-paths/routines.js";
import { type Edit, editedCopies } from "../../support/edited-copies.js";
import { compileWasm } from "../calls/build.js";
import { run, scratchDirectory, SEED } from "../compilers.js";

const LEDGER = readFileSync(new URL("ledger.c", import.meta.url), "utf8");
const { PROGRAMS } = process.env;
const QUICK = 400;

const EVENTS = [
  ...["handle", "pointer", "struct"].flatMap((kind) => [
    `made a ${kind}`,
    `made a ${kind} inside another`,
    `C keeps ${kind}`,
    `C keeps owned ${kind}`,
  ]),
  ...["text", "copy", "place", "hook", "inside"].map((form) => `C keeps ${form}`),
  ...["use-after-free", "invalid-value", "overlap"].map((kind) => `refused as ${kind}`),
  ...["callback", "getter", "kept function"].map((where) => `in a ${where}`),
  ...["throws", "gets", "gives"].map((what) => `a callback ${what}`),
  ...[
    "take",
    "drop",
    "call the destructor",
    "a constructor fails",
    "free a place",
    "drop the arena",
    "drop a callback",
  ],
];
const WHILE_PENDING = ["a call is pending", "transfer an array", "shrink an array"];

const hotAfter = (calls: number): Edit => [
  "fast-paths/routines",
  `HOT_VALUES = ${HOT_VALUES}`,
  `HOT_VALUES = ${calls}`,
];

/** There are too many declarations to heat each, so a copy of the library generates code never, or at once. */
const MODES = { cold: [hotAfter(Infinity)], hot: [hotAfter(1)], "with pending calls": [] };
type Mode = keyof typeof MODES;

let copies: Awaited<ReturnType<typeof editedCopies>>;
beforeAll(async () => void (copies = await editedCopies("test/oracle/objects/trial.ts")));
afterAll(() => copies.dispose());

function natively({ nativeGround }) {
  const file = join(scratchDirectory(), "ledger.so");
  run("gcc", ["-shared", "-fPIC", "-O1", "-x", "c", "-", "-o", file], LEDGER);
  return nativeGround(file);
}

const inWebAssembly = ({ wasmGround }) => wasmGround(compileWasm(scratchDirectory(), LEDGER));

async function trial(groundFor, mode: Mode, firstSeed: number, edits: Edit[] = []) {
  const copy = await copies.load([...MODES[mode], ...edits]);
  const verdict = await copy.trial(
    groundFor(copy),
    mode === "with pending calls",
    firstSeed,
    Number(PROGRAMS ?? QUICK),
  );
  expect(copy.lastFailure).toBe(undefined);
  return verdict;
}

describe.each([
  ["natively", natively],
  ["in WebAssembly", inWebAssembly],
])("%s, C meets nothing dead, and destroys what is dropped", (_, groundFor) => {
  test.for(Object.keys(MODES) as Mode[])("%s", { timeout: PROGRAMS ? 0 : undefined }, async (mode) => {
    const { tally, failure } = await trial(groundFor, mode, SEED * 1_000_000);
    expect(failure).toBe(undefined);
    const events = mode === "with pending calls" ? [...EVENTS, ...WHILE_PENDING] : EVENTS;
    expect(events.filter((event) => !tally[event])).toEqual([]);
  });
});

// prettier-ignore
const FAULTS: [name: string, mode: Mode, complaint: RegExp, ...Edit][] = [
  ["a call does not hold its object", "cold", /destroyed|dead/, "ffi/objects/send", "frame.hold(life);", "if (takesOver) frame.hold(life);"],
  ["an object that C took over is destroyed again", "cold", /dead object was destroyed/, "ffi/objects/send", "life.destroy = undefined;", ""],
  ["a holder does not hold a copy", "cold", /was freed/, "ffi/objects/keeping", "keep(frame.holding!);", "void 0;"],
  ["a struct's bytes end with its constructor", "cold", /bytes were freed/, "ffi/objects/receive", "life.keep(this);", ""],
  ["a ring is never destroyed", "cold", /was not destroyed|overlap/, "ffi/objects/life", "destroyAll(ringAround(this));", "void 0;"],
  ["a ring is destroyed oldest first", "cold", /before one inside it/, "ffi/objects/life", "b.order - a.order", "a.order - b.order"],
  ["generated code reads the outputs of a failure", "hot", /gave an object|dead object/, "ffi/plan", "${onlyIf ? `v${onlyIf} ?", "${false ? `v${onlyIf} ?"],
  ["a pending call does not lock its object", "with pending calls", /C was entered|not refused|overlap/, "ffi/pending", "life.lock(this);", "void life;"],
];

/** A program that is broken off leaves objects behind. */
const NO_WARNINGS: Edit = ["ffi/objects/leaks", "(warn)", "(() => {})"];

test.skipIf(PROGRAMS).for(FAULTS)("the programs notice it if %s", async ([, mode, complaint, ...edit]) => {
  const { failure = "" } = await trial(inWebAssembly, mode, 1, [edit, NO_WARNINGS]);
  expect(failure.slice(failure.search(/^\w*Error/m))).toMatch(complaint);
});
