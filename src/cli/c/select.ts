import type { Unit } from "./metadata.js";
import { type Macro, type Preprocessed, tokensOf } from "./preprocessed.js";
import { type Call, type CFunction, type Constant, type CType, isTag, type LeftOut, partsOf } from "./types.js";

export interface Selection {
  /** The types that were asked for, in the order of the source, and then all that they hold or point to. */
  readonly reached: ReadonlySet<CType>;
  /** The further types that only the functions need. */
  readonly signatureTypes: ReadonlySet<CType>;
  readonly enumerators: readonly Constant[];
  /** The macros, variables and stray enumerators that may prove to be constants. */
  readonly candidates: readonly string[];
  /** The functions, macros and variables that are known by now to be left out. */
  readonly leftOut: readonly LeftOut[];
}

/** Whether a name is asked for. `isOwn` says that it belongs to a named header. */
export type Wanted = (name: string, isOwn: boolean) => boolean;

export const wantedBy =
  (only: readonly RegExp[]): Wanted =>
  (name, isOwn) =>
    only.length > 0 ? only.some((regex) => regex.test(name)) : isOwn;

export const NO_CONSTANT = "it is no number, string or fixed address";

function isBalanced(tokens: readonly string[]): boolean {
  const closers: string[] = [];
  for (const token of tokens) {
    if ("([{".includes(token)) closers.push(")]}"["([{".indexOf(token)]!);
    else if (")]}".includes(token) && closers.pop() !== token) return false;
  }
  return closers.length === 0;
}

/** These would make the output differ from run to run. */
const UNSTEADY = /^__(LINE|FILE|FILE_NAME|BASE_FILE|COUNTER|DATE|TIME|TIMESTAMP|INCLUDE_LEVEL)__$/;

/** Whether a macro can be tried as an expression. An open bracket or a pragma would spoil the tries after it. */
export function isSafeToExpand(name: string, macros: ReadonlyMap<string, Macro>): boolean {
  const words = new Set([name]);
  for (const word of words) {
    const tokens = tokensOf(macros.get(word)?.body ?? "");
    if (/^(_Pragma|__pragma)$/.test(word) || UNSTEADY.test(word) || !isBalanced(tokens)) return false;
    for (const token of tokens) words.add(token);
  }
  return true;
}

/**
 * Without `--only`, a name counts as a header's own if the header's code has it. That takes in the types of its
 * functions' parameters, which the metadata does not list: `sys/stat.h` leaves `struct stat` to a private header.
 */
export function select(
  unit: Unit,
  { macros, words, ownWords, ownTags, definitions, symbols }: Preprocessed,
  wanted: Wanted,
  { functions, leftOut: otherFunctions }: { functions: readonly CFunction[]; leftOut: readonly LeftOut[] },
): Selection {
  const functionNames = new Set([...functions, ...otherFunctions].map(({ name }) => name));
  // The named headers come first, since the order inside the compiler's own differs between its versions.
  const ranks = new Map(Array.from(new Set([...ownWords, ...words]), (word, rank) => [word, rank]));
  const rankOf = (name: string) => ranks.get(name) ?? ranks.size;
  const inSourceOrder = (a: { name: string }, b: { name: string }) => rankOf(a.name) - rankOf(b.name);

  const roots = unit.types
    .filter((type) => words.has(type.name) && wanted(type.name, (isTag(type) ? ownTags : ownWords).has(type.name)))
    .sort((a, b) => inSourceOrder(a, b) || Number(isTag(b)) - Number(isTag(a)));
  const reached = new Set<CType>(roots);
  for (const type of reached) for (const part of partsOf(type)) reached.add(part);
  const signatureTypes = reachedByFunctions(functions, reached);

  const enumerators = unit.enums
    .flatMap((type) =>
      type.constants.filter(
        ({ name }) => reached.has(type) || signatureTypes.has(type) || wanted(name, ownWords.has(name)),
      ),
    )
    .sort(inSourceOrder);
  const described = new Set(unit.enums.flatMap((type) => type.constants.map(({ name }) => name)));
  const variables = [
    ...unit.variables.keys(),
    ...[...definitions.enumerators.keys()].filter((name) => !described.has(name)),
  ]
    .filter((name) => words.has(name) && wanted(name, ownWords.has(name)))
    .sort((a, b) => rankOf(a) - rankOf(b));
  const enumeratorNames = new Set(enumerators.map(({ name }) => name));
  const macroNames = [...macros]
    .filter(([name, { body, origin }]) => body !== "" && origin !== "compiler" && !functionNames.has(name))
    .filter(([name, { origin }]) => wanted(name, origin === "named header") || enumeratorNames.has(name))
    .map(([name]) => name);
  const takesArguments = (name: string) => macros.get(name)!.takesArguments;
  const tried = [...new Set([...variables, ...macroNames.filter((name) => !takesArguments(name))])];
  const unsafe = new Set(tried.filter((name) => !isSafeToExpand(name, macros)));
  const linked = [...symbols]
    .filter(([name, { isOwn, isFunction }]) => !isFunction && wanted(name, isOwn))
    .map(([name]) => name)
    .filter((name) => !unit.variables.has(name) && !macros.has(name) && !functionNames.has(name));

  const because = (kind: LeftOut["kind"], names: readonly string[], reason: string) =>
    names.map((name) => ({ kind, name, reason }));
  const leftOut = [
    ...otherFunctions,
    ...because("macro", macroNames.filter(takesArguments), "it takes arguments"),
    ...because("macro", [...unsafe], NO_CONSTANT),
    ...because("variable", linked, "its value is in the library, and not in the header"),
  ];
  return { reached, signatureTypes, enumerators, candidates: tried.filter((name) => !unsafe.has(name)), leftOut };
}

/** The types that the functions and their callbacks need, beyond those that are `known`. */
function reachedByFunctions(functions: readonly CFunction[], known: ReadonlySet<CType>): Set<CType> {
  const typesIn = ({ parameters, result }: Call): CType[] =>
    [...parameters, result].flatMap(({ type, callback }) => [type, ...(callback ? typesIn(callback) : [])]);
  const reached = new Set(functions.flatMap(typesIn));
  for (const type of reached) for (const part of partsOf(type)) reached.add(part);
  return new Set([...reached].filter((type) => !known.has(type)));
}
