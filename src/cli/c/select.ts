import type { Unit } from "./metadata.js";
import { type Macro, type Preprocessed, tokensOf } from "./preprocessed.js";
import { type Constant, type CType, isTag, partsOf } from "./types.js";

export interface Selection {
  /** The types that were asked for, in the order of the source, and then all that they hold or point to. */
  readonly reached: ReadonlySet<CType>;
  readonly enumerators: readonly Constant[];
  /** The macros, variables and stray enumerators that may prove to be numbers. */
  readonly candidates: readonly string[];
}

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
function isSafeToExpand(name: string, macros: ReadonlyMap<string, Macro>): boolean {
  const words = new Set([name]);
  for (const word of words) {
    const tokens = tokensOf(macros.get(word)?.body ?? "");
    if (/^(_Pragma|__pragma)$/.test(word) || UNSTEADY.test(word) || !isBalanced(tokens)) return false;
    for (const token of tokens) words.add(token);
  }
  return true;
}

/**
 * Without `only`, a name counts as a header's own if the header's code has it. That takes in the types of its
 * functions' parameters, which the metadata does not list: `sys/stat.h` leaves `struct stat` to a private header.
 */
export function select(
  unit: Unit,
  { macros, words, ownWords, ownTags, definitions }: Preprocessed,
  only: readonly RegExp[],
): Selection {
  const wanted = (name: string, isOwn: boolean) => (only.length > 0 ? only.some((regex) => regex.test(name)) : isOwn);
  // The named headers come first, since the order inside the compiler's own differs between its versions.
  const ranks = new Map(Array.from(new Set([...ownWords, ...words]), (word, rank) => [word, rank]));
  const rankOf = (name: string) => ranks.get(name) ?? ranks.size;
  const inSourceOrder = (a: { name: string }, b: { name: string }) => rankOf(a.name) - rankOf(b.name);

  const roots = unit.types
    .filter((type) => words.has(type.name) && wanted(type.name, (isTag(type) ? ownTags : ownWords).has(type.name)))
    .sort((a, b) => inSourceOrder(a, b) || Number(isTag(b)) - Number(isTag(a)));
  const reached = new Set<CType>(roots);
  for (const type of reached) for (const part of partsOf(type)) reached.add(part);

  const enumerators = unit.enums
    .flatMap((type) => type.constants.filter(({ name }) => reached.has(type) || wanted(name, ownWords.has(name))))
    .sort(inSourceOrder);
  const described = new Set(unit.enums.flatMap((type) => type.constants.map(({ name }) => name)));
  const variables = [...unit.variables, ...definitions.enumerators.filter((name) => !described.has(name))]
    .filter((name) => wanted(name, ownWords.has(name)))
    .sort((a, b) => rankOf(a) - rankOf(b));
  const enumeratorNames = new Set(enumerators.map(({ name }) => name));
  const macroNames = [...macros]
    .filter(([, { body, takesArguments, origin }]) => body !== "" && !takesArguments && origin !== "compiler")
    .filter(([name, { origin }]) => wanted(name, origin === "named header") || enumeratorNames.has(name))
    .map(([name]) => name);
  const candidates = [...new Set([...variables, ...macroNames])].filter((name) => isSafeToExpand(name, macros));
  return { reached, enumerators, candidates };
}
