// Miri and rustc's constant evaluator are one engine, so a constant gives Miri's verdict on a program.
import { join } from "node:path";
import { expect, test } from "vitest";
import { seeded } from "../support/random.js";
import { scratchDirectory, SEED, tryRun } from "./compilers.js";
import { type Outcome, type Program, randomProgram, randomTypes } from "./random-programs.js";
import { OUTPUT, RustLeaves } from "./rust-leaves.js";
import { RustSource } from "./rust-source.js";

const PROGRAMS = 1000;

const PRELUDE = `
#![feature(core_intrinsics, const_heap)]
#![allow(warnings, long_running_const_eval, bindings_with_variant_name, invalid_reference_casting, invalid_value)]
use core::intrinsics::{const_allocate, const_deallocate};
use core::mem::{transmute, ManuallyDrop, MaybeUninit};
use core::{num::NonZero, ptr::NonNull};
${OUTPUT}`;

const KINDS: [RegExp, string][] = [
  [/has been freed/, "use-after-free"],
  [/uninitialized/, "uninit-read"],
  [/but alignment \d+ is required/, "misaligned"],
  [/overlapping ranges/, "overlap"],
  [/memory access failed|in-bounds pointer arithmetic failed/, "out-of-bounds"],
  [/constructing invalid value|enum value has invalid tag|interpreting an invalid/, "invalid-value"],
];

/** Every constant fails: at a step, or at its end with what it read. */
function askRustc(header: string[], programs: Program[]): Outcome[] {
  const lines = header.join("\n").split("\n");
  const stepAt = new Map<number, { program: number; step: number }>();
  programs.forEach(({ steps }, program) => {
    lines.push(`const P${program}: () = unsafe { let mut out = Out::new();`);
    [...steps, "out.finish() };"].forEach((text, step) => stepAt.set(lines.push(text), { program, step }));
  });
  const output = join(scratchDirectory(), "programs.rmeta");
  const { stderr } = tryRun(
    "rustc",
    [
      "-",
      "--crate-type=lib",
      "--edition=2021",
      "-Zextra-const-ub-checks",
      `--emit=metadata=${output}`,
      "--error-format=json",
    ],
    lines.join("\n"),
  );
  const outcomes: Outcome[] = [];
  for (const line of stderr.trim().split("\n")) {
    const { message, code, spans, rendered } = JSON.parse(line);
    if (/^aborting due to|^For more information/.test(message)) continue;
    const at = stepAt.get(spans.find((span) => span.is_primary)?.line_start);
    if (code?.code !== "E0080" || !at) throw new Error(`rustc gave no verdict:\n${rendered}`);
    const values = /^evaluation panicked: ?([0-9a-f,]*)$/.exec(message)?.[1];
    outcomes[at.program] =
      values === undefined
        ? { kind: KINDS.find(([pattern]) => pattern.test(message))?.[1] ?? message, step: at.step }
        : { values: values.split(",").slice(0, -1) };
  }
  return outcomes;
}

/** Where a step has two faults, Rust may name the other. */
const asWeReport = (theirs: Outcome, { outcome, secondFault }: Program): Outcome =>
  "kind" in theirs && theirs.kind === secondFault ? { ...theirs, kind: outcome["kind"] } : theirs;

test(`${PROGRAMS} random pointer programs stop where rustc's do and why, or read the same values`, () => {
  const random = seeded(SEED);
  const source = new RustSource();
  const leaves = new RustLeaves(source);
  const types = randomTypes(random, 300);
  const programs = random.list(PROGRAMS, PROGRAMS, () => randomProgram(random, types, source, leaves));
  const outcomes = askRustc([PRELUDE, ...source.declarations, ...leaves.functions], programs);

  const disagreements = programs.flatMap((program, index) => {
    const theirs = asWeReport(outcomes[index], program);
    return JSON.stringify(theirs) === JSON.stringify(program.outcome) ? [] : [{ ...program, theirs }];
  });
  const shortest = disagreements.sort((a, b) => a.steps.length - b.steps.length).slice(0, 3);
  const declared = (text: string) =>
    source.declarations.filter((line) => new RegExp(`\\b${/ (T\d+) /.exec(line)![1]}\\b`).test(text));
  expect(
    shortest.map((found) => ({ ...found, types: declared(found.steps.join()) })),
    `${disagreements.length} disagree`,
  ).toEqual([]);

  // The agreement means little unless every verdict comes up.
  for (const kind of [undefined, ...KINDS.map(([, kind]) => kind)])
    expect(outcomes.filter((outcome) => outcome["kind"] === kind).length, kind).toBeGreaterThan(PROGRAMS / 100);
});
