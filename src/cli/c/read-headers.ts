import type { ImportOptions } from "../arguments.js";
import type { Clang } from "../clang/clang.js";
import { Failure } from "../failure.js";
import { absolutePath, canonicalPath, isFile } from "../files.js";
import { callbacksIn, reachedByCallbacks } from "./callbacks.js";
import { chooseTarget } from "./choose-target.js";
import { type CommentOf, commentsIn } from "./comments.js";
import { type Compile, refusalOf, TO_IR } from "./compiler.js";
import type { Definitions } from "./definitions.js";
import { withoutDisguises } from "./disguised-parameters.js";
import { callablesIn, type FunctionReader, prepareFunctions } from "./functions.js";
import { gccDifferences } from "./gcc-differences.js";
import { METADATA_FLAGS, readMetadata, type Unit } from "./metadata.js";
import { countNeighbours, filesIn, folderOf, folderOfParts, type Neighbours } from "./neighbours.js";
import { firstIncludedFile, type Preprocessed, readPreprocessed } from "./preprocessed.js";
import { askingThrough, probe } from "./probes.js";
import { isSafeToExpand, select, type Wanted, wantedBy } from "./select.js";
import { AS_DECLARED } from "./syntax-tree.js";
import type { Target } from "./target.js";
import {
  type Call,
  type CFunction,
  type Constant,
  type CType,
  isNamed,
  type LeftOut,
  type Measure,
  type Typedef,
} from "./types.js";

/** All that the compiler has to say of the chosen declarations. */
export interface Declarations {
  readonly target: Target;
  readonly reached: ReadonlySet<CType>;
  /** None unless they were asked for. */
  readonly functions: readonly CFunction[] | undefined;
  /** The further types that only the functions need. */
  readonly signatureTypes: ReadonlySet<CType>;
  /** The further types that only function pointers need, and the typedefs of those. None without the functions. */
  readonly callbackTypes: ReadonlySet<CType>;
  readonly callbacks: ReadonlyMap<Typedef, Call>;
  readonly measures: ReadonlyMap<CType, Measure>;
  readonly constants: readonly Constant[];
  /** Those that the notes name, which the module may lack. */
  readonly namedConstants: readonly Constant[];
  /** The same for functions, each with the reason if it cannot be called. */
  readonly namedFunctions: ReadonlyMap<string, CFunction | string> | undefined;
  readonly commentOf: CommentOf;
  readonly leftOut: readonly LeftOut[];
  /** None with `--only`, which searches every header. */
  readonly neighbours: Neighbours | undefined;
  readonly warnings: readonly string[];
}

export interface NamedInNotes {
  readonly constants: readonly string[];
  readonly functions: readonly string[];
}

function includeLine(header: string): string {
  const spelled = isFile(header) ? `"${absolutePath(header)}"` : `<${header}>`;
  if (!/^("[^"\n]+"|<[^>\n]+>)$/.test(spelled)) throw new Failure(`C cannot include a file named ${spelled}`);
  return `#include ${spelled}\n`;
}

/** C code sees the macro where an enumerator has the same name. Most such macros only repeat the enumerator. */
function mergeConstants(enumerators: readonly Constant[], evaluated: readonly Constant[]): Constant[] {
  const byName = new Map(enumerators.map((constant) => [constant.name, constant]));
  for (const constant of evaluated)
    if (`${byName.get(constant.name)?.value}` !== `${constant.value}`) byName.set(constant.name, constant);
  return [...byName.values()];
}

async function preprocess(clang: Clang, options: ImportOptions) {
  const { target, flags: targetFlags } = await chooseTarget(clang, options);
  const common = [...targetFlags, "-w"];
  const addDefault = (feature: string, opposite: string) =>
    options.clangFlags.includes(opposite) || common.push(feature);
  // MinGW's gcc has this on, and without it a struct that embeds another by its tag alone silently shrinks.
  if (target.isMinGw) addDefault("-fms-extensions", "-fno-ms-extensions");
  const includes = options.headers.map(includeLine);
  const compile: Compile = (flags, more = "") => clang.run([...common, ...flags], includes.join("") + more);

  let expanded = await compile(["-E", "-dD"]);
  // Many headers need no more of a C library than `stdint.h` and its like, which clang has for every target.
  if (expanded.stderr.includes("file not found")) {
    addDefault("-ffreestanding", "-fhosted");
    expanded = await compile(["-E", "-dD"]);
  }
  if (!expanded.ok) throw await refusalOf(expanded, compile);
  // An earlier header may have included a later one, which then leaves no trace of where clang found it.
  const namedFiles = new Set([firstIncludedFile(expanded.stdout)]);
  for (const line of includes.slice(1))
    namedFiles.add(firstIncludedFile((await clang.run([...common, "-E"], line)).stdout));
  const preprocessed = readPreprocessed(expanded.stdout, namedFiles);
  const isUmbrella = preprocessed.ownWords.size === 0 && options.only.length === 0;
  const folders = [...namedFiles].flatMap((file) =>
    !file ? [] : options.withFolder ? folderOf(file) : isUmbrella ? folderOfParts(file) : [],
  );
  const parts = filesIn(folders, preprocessed);
  for (const part of parts) namedFiles.add(part);
  return {
    target,
    compile,
    namedFiles,
    preprocessed: parts.length > 0 ? readPreprocessed(expanded.stdout, namedFiles) : preprocessed,
  };
}

/** Declared after the headers. If the metadata lacks it, then it lacks the headers' types too. */
const WITNESS = "__witness";

async function readUnit(compile: Compile, { tags }: Definitions, functionProbes: string): Promise<Unit> {
  const flags = [...TO_IR, ...METADATA_FLAGS, ...(functionProbes ? AS_DECLARED : [])];
  const source = `typedef int ${WITNESS};\n${functionProbes}`;
  const result = await compile(flags, source);
  if (!result.ok) throw await refusalOf(result, compile);
  const unit = readMetadata(result.stdout);
  const described = new Set(unit.types.map(({ name }) => name));
  if (!described.has(WITNESS))
    throw new Failure("clang described no types; leave out the flags that change its output or its debug information");

  const uses = [...tags]
    .filter(([tag]) => !described.has(tag))
    .map(([tag, keyword], index) => `#undef ${tag}\n${keyword} ${tag} *__use_${index};\n`);
  // A tag from inside a function may be another kind of type outside it, and then this fails.
  const fuller = uses.length > 0 ? await compile(flags, source + uses.join("")) : undefined;
  return fuller?.ok ? readMetadata(fuller.stdout) : unit;
}

/** Stands in for the reader when no functions are asked for. */
function withoutFunctions(preprocessed: Preprocessed, wanted: Wanted): FunctionReader {
  const callables = callablesIn(preprocessed, wanted, (name) => !!preprocessed.symbols.get(name)?.isFunction);
  const leftOut = callables.map(({ name }): LeftOut => ({
    kind: "function",
    name,
    reason: "--functions is not given",
  }));
  return { probes: "", read: () => ({ functions: [], leftOut }) };
}

/** Only clang's own `stdint.h` has this macro. */
const guessedSizes = ({ macros }: Preprocessed, types: ReadonlySet<CType>): string[] =>
  [...types]
    .filter(isNamed)
    .filter(({ name }) => macros.has("__int_least8_t") && /^u?int_fast\d+_t$/.test(name))
    .map(({ name }) => `${name}: the target's C library was not found, and may give it another size than clang does`);

export async function readHeaders(
  clang: Clang,
  options: ImportOptions,
  inNotes: NamedInNotes,
  report: (step: string) => void,
): Promise<Declarations> {
  report("Reading the headers");
  const { target, compile, namedFiles, preprocessed } = await preprocess(clang, options);
  const files = new Set([...preprocessed.files].flatMap((file) => clang.hostPath(file) ?? []).map(canonicalPath));
  if (options.output && files.has(canonicalPath(options.output)))
    throw new Failure(`-o would overwrite the header ${options.output}`);
  // `#line` can name any file, so only those that were included are read.
  const includedPath = (file: string) => [clang.hostPath(file)].find((path) => path && files.has(canonicalPath(path)));
  const wanted = wantedBy(options.only);

  if (options.functions) report("Reading the functions");
  const reader = options.functions
    ? await prepareFunctions(compile, preprocessed, wanted, inNotes.functions, target)
    : withoutFunctions(preprocessed, wanted);

  report("Reading the types");
  const unit = await readUnit(compile, preprocessed.definitions, reader.probes);
  const calls = reader.read(unit);
  const { reached, signatureTypes, enumerators, candidates, leftOut } = select(unit, preprocessed, wanted, calls);
  const callbackTypes = reachedByCallbacks(new Set(options.functions ? [...reached, ...signatureTypes] : []));
  const types = new Set([...reached, ...signatureTypes, ...callbackTypes]);

  report(`Measuring the types, and trying ${candidates.length} constants`);
  const ask = askingThrough(compile, preprocessed.macros);
  const answers = await probe(ask, candidates, types, target.pointerSize);
  const named = inNotes.constants.filter((name) => isSafeToExpand(name, preprocessed.macros));
  const { constants: namedConstants } = await probe(ask, named, new Set(), target.pointerSize);
  const constants = mergeConstants(enumerators, answers.constants).map((constant) => ({
    ...constant,
    location: preprocessed.locationOf(constant.name),
  }));
  const imported = new Set(constants.map(({ name }) => name));
  const unread = Array.from(answers.refusals, ([name, reason]): LeftOut => {
    return { kind: preprocessed.macros.has(name) ? "macro" : "variable", name, reason };
  });
  const otherTypes = unit.types.filter((type) => !types.has(type));

  return {
    target,
    reached,
    functions: options.functions ? await withoutDisguises(ask, calls.functions, constants, target) : undefined,
    signatureTypes,
    callbackTypes,
    callbacks: callbacksIn(options.functions ? types : []),
    measures: answers.measures,
    constants,
    namedConstants,
    namedFunctions: calls.named,
    commentOf: options.keepsComments ? commentsIn(includedPath) : () => undefined,
    leftOut: [...leftOut, ...unread].filter(({ name }) => !imported.has(name)),
    neighbours: options.only.length > 0 ? undefined : countNeighbours(clang, namedFiles, preprocessed, otherTypes),
    warnings: [...gccDifferences(target, preprocessed, types, answers.measures), ...guessedSizes(preprocessed, types)],
  };
}
