import { resolve } from "node:path";
import type { ImportOptions } from "../arguments.js";
import type { Clang, ClangResult } from "../clang/clang.js";
import { Failure } from "../failure.js";
import { isFile } from "../files.js";
import type { Definitions } from "./definitions.js";
import { gccDifferences } from "./gcc-differences.js";
import { METADATA_FLAGS, readMetadata, type Unit } from "./metadata.js";
import { firstIncludedFile, readPreprocessed } from "./preprocessed.js";
import { probe, PROBE_FLAGS } from "./probes.js";
import { select } from "./select.js";
import { readTarget, type Target } from "./target.js";
import { type Constant, type CType, isNamed, type Measure } from "./types.js";

/** All that the compiler has to say of the chosen declarations. */
export interface Declarations {
  readonly target: Target;
  readonly reached: ReadonlySet<CType>;
  readonly measures: ReadonlyMap<CType, Measure>;
  readonly constants: readonly Constant[];
  readonly warnings: readonly string[];
}

const TO_IR = ["-S", "-emit-llvm"];
const NO_COMPILE = "the headers do not compile";

function includeLine(header: string): string {
  const spelled = isFile(header) ? `"${resolve(header)}"` : `<${header}>`;
  if (!/^("[^"\n]+"|<[^>\n]+>)$/.test(spelled)) throw new Failure(`C cannot include a file named ${spelled}`);
  return `#include ${spelled}\n`;
}

function outputOf({ ok, stdout, stderr }: ClangResult, complaint: string): string {
  if (!ok) throw new Failure(`${complaint}:\n${stderr.trimEnd()}`);
  return stdout;
}

/** C code sees the macro where an enumerator has the same name. Most such macros only repeat the enumerator. */
function mergeConstants(enumerators: readonly Constant[], evaluated: readonly Constant[]): Constant[] {
  const byName = new Map(enumerators.map((constant) => [constant.name, constant]));
  for (const constant of evaluated)
    if (`${byName.get(constant.name)?.value}` !== `${constant.value}`) byName.set(constant.name, constant);
  return [...byName.values()];
}

async function readUnit(compile: (more: string) => Promise<ClangResult>, { tags }: Definitions): Promise<Unit> {
  const unit = readMetadata(outputOf(await compile(""), NO_COMPILE));
  const described = new Set(unit.types.map(({ name }) => name));
  const uses = [...tags]
    .filter(([tag]) => !described.has(tag))
    .map(([tag, keyword], index) => `#undef ${tag}\n${keyword} ${tag} *__use_${index};\n`);
  // A tag from inside a function may be another kind of type outside it, and then this fails.
  const fuller = uses.length > 0 ? await compile(uses.join("")) : undefined;
  return fuller?.ok ? readMetadata(fuller.stdout) : unit;
}

export async function readHeaders(
  clang: Clang,
  { headers, only, target: triple }: Pick<ImportOptions, "headers" | "only" | "target">,
  report: (step: string) => void,
): Promise<Declarations> {
  const common = [`--target=${triple}`, "-w"];
  const predefined = await clang([...common, "-E", "-dM"], "");
  const target = readTarget(triple, outputOf(predefined, "clang refused the target or a flag"));
  // MinGW's gcc has this on, and without it a struct that embeds another by its tag alone silently shrinks.
  if (target.isMinGw) common.push("-fms-extensions");
  const run = (flags: readonly string[], source: string) => clang([...common, ...flags], source);
  const includes = headers.map(includeLine);
  const source = includes.join("");

  report("Reading the headers");
  let expanded = await run(["-E", "-dD"], source);
  // Many headers need no more of a C library than `stdint.h` and its like, which clang has for every target.
  if (expanded.stderr.includes("file not found")) {
    common.push("-ffreestanding");
    expanded = await run(["-E", "-dD"], source);
  }
  const text = outputOf(expanded, NO_COMPILE);
  // An earlier header may have included a later one, which then leaves no trace of where clang found it.
  const namedFiles = new Set([firstIncludedFile(text)]);
  for (const line of includes.slice(1)) namedFiles.add(firstIncludedFile((await run(["-E"], line)).stdout));
  const preprocessed = readPreprocessed(text, namedFiles);

  report("Reading the types");
  const unit = await readUnit((more) => run([...TO_IR, ...METADATA_FLAGS], source + more), preprocessed.definitions);
  const { reached, enumerators, candidates } = select(unit, preprocessed, only);

  report(`Measuring the types, and trying ${candidates.length} constants`);
  const compileProbes = (probes: string) => run([...TO_IR, ...PROBE_FLAGS], source + probes);
  const answers = await probe(compileProbes, candidates, reached, preprocessed.macros);
  const constants = mergeConstants(enumerators, answers.constants);

  const warnings = gccDifferences(target, preprocessed, reached);
  // Only clang's own `stdint.h` has this macro.
  if (preprocessed.macros.has("__int_least8_t"))
    for (const { name } of [...reached].filter(isNamed).filter(({ name }) => /^u?int_fast\d+_t$/.test(name)))
      warnings.push(`${name}: the target's C library was not found, and may give it another size than clang does`);
  if (reached.size + constants.length === 0) {
    if (only.length > 0) throw new Failure("--only matches no type and no constant");
    warnings.push(
      "the headers themselves declare no type and no constant; --only also searches those that they include",
    );
  }
  return { target, reached, measures: answers.measures, constants, warnings };
}
