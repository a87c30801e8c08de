// From the options to the text of a module, for one target or for several.
import type { ImportOptions } from "./arguments.js";
import type { Neighbours } from "./c/neighbours.js";
import { type Declarations, readHeaders } from "./c/read-headers.js";
import type { LeftOut } from "./c/types.js";
import { findClang } from "./clang/find.js";
import { Failure } from "./failure.js";
import { generateModule, translateModule } from "./module/generate.js";
import { Names } from "./module/names.js";
import { annotate } from "./notes/annotate.js";
import type { Entry, WrittenNote } from "./notes/note.js";
import { readNotes } from "./notes/read.js";
import { namedIn, resolved } from "./notes/resolve.js";
import { patternWarnings } from "./report.js";
import { commonTo } from "./targets/common.js";
import { printForTargets } from "./targets/print.js";

export interface Imported {
  readonly text: string;
  readonly warnings: readonly string[];
  readonly leftOut: readonly LeftOut[];
  readonly neighbours: Neighbours | undefined;
}

type Report = (step: string) => void;

async function read(
  options: ImportOptions,
  notes: readonly Entry<WrittenNote>[],
  report: Report,
): Promise<Declarations> {
  report("Starting clang");
  return readHeaders(await findClang(options), options, namedIn(notes), report);
}

async function forOne(options: ImportOptions, notes: readonly Entry<WrittenNote>[], report: Report): Promise<Imported> {
  const declarations = await read(options, notes, report);
  report("Building and checking the layouts");
  const noteWarnings = annotate(declarations, resolved(notes, declarations));
  const module = generateModule(declarations, options.reserved);
  const idlePatterns = patternWarnings(declarations, module.leftOut, options);
  return {
    ...module,
    neighbours: declarations.neighbours,
    warnings: [...idlePatterns, ...noteWarnings, ...module.warnings],
  };
}

async function forSeveral(
  options: ImportOptions,
  triples: readonly string[],
  notes: readonly Entry<WrittenNote>[],
  report: Report,
): Promise<Imported> {
  // A note may be about something that only some targets have.
  const misses = new Map<string, number>();
  function noteMiss({ key }: Entry, failure: Failure): void {
    misses.set(key, (misses.get(key) ?? 0) + 1);
    if (misses.get(key) === triples.length) throw failure;
  }

  async function translate(target: string) {
    const clangFlags = options.clangFlags.map((flag) => flag.replaceAll("{target}", target));
    const declarations = await read({ ...options, target, clangFlags }, notes, (step) => report(`${target}: ${step}`));
    const noteWarnings = annotate(declarations, resolved(notes, declarations), noteMiss);
    const module = translateModule(declarations, options.reserved, true);
    const warnings = [...patternWarnings(declarations, module.leftOut, options), ...noteWarnings, ...module.warnings];
    return { ...module, triple: target, warnings, neighbours: declarations.neighbours };
  }

  // All are waited for, so that the failure that is reported is always that of the first.
  const modules = (await Promise.allSettled(triples.map(translate))).map((result, index) => {
    if (result.status === "fulfilled") return result.value;
    throw result.reason instanceof Failure
      ? new Failure(`for ${triples[index]}: ${result.reason.message}`)
      : result.reason;
  });
  report("Joining the targets");
  const common = commonTo(modules);
  const warnings = [...new Set(modules.flatMap(({ warnings }) => warnings))].map((warning) => {
    const where = modules.filter(({ warnings }) => warnings.includes(warning)).map(({ triple }) => triple);
    return where.length === modules.length ? warning : `${warning} (on ${where.join(", ")})`;
  });
  const names = new Names(modules.flatMap((module) => [...module.names]));
  const text = printForTargets(modules, common, names);
  return { text, warnings, leftOut: common.leftOut, neighbours: modules[0]!.neighbours };
}

export function importHeaders(options: ImportOptions, report: Report): Promise<Imported> {
  const notes = options.notes ? readNotes(options.notes) : [];
  return options.targets ? forSeveral(options, options.targets, notes, report) : forOne(options, notes, report);
}
