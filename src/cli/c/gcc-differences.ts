// The layouts are clang's. These are the corners where code that gcc built is known to have others.
import type { Preprocessed } from "./preprocessed.js";
import type { Target } from "./target.js";
import { type CRecord, type CType, isRecord, type Measure, withoutTypedefs } from "./types.js";

const GCC_ONLY = ["scalar_storage_order", "gcc_struct"];

const hasAttribute = (words: ReadonlySet<string>, name: string): boolean => words.has(name) || words.has(`__${name}__`);

/** gcc keeps the size of an `_Atomic` type, and aligns it to that size if it is a power of two up to 16. */
function differsIfAtomic(type: CType, measures: ReadonlyMap<CType, Measure>): boolean {
  const actual = withoutTypedefs(type);
  if (actual.kind === "array") return differsIfAtomic(actual.element, measures);
  if (actual.kind !== "adjusted" || actual.spelling) return false;
  const atomic = measures.get(actual);
  const inner = withoutTypedefs(actual.inner);
  if (!atomic || !isRecord(inner)) return false;
  return atomic.size !== inner.size || (inner.size === 16 && atomic.align < 16);
}

function atomicDifferences(types: ReadonlySet<CType>, measures: ReadonlyMap<CType, Measure>): string[] {
  const uses = [...types].flatMap((type) => {
    if (type.kind === "typedef") return [{ path: type.name, type: type.inner }];
    if (!isRecord(type)) return [];
    return type.members.map((member) => ({
      path: [type.name, member.name].filter(Boolean).join("."),
      type: member.type,
    }));
  });
  return uses
    .filter(({ type }) => differsIfAtomic(type, measures))
    .map(({ path }) => `${path}: gcc gives this _Atomic type another size or alignment, and this layout is clang's`);
}

export function gccDifferences(
  target: Target,
  { words, ownWords }: Preprocessed,
  types: ReadonlySet<CType>,
  measures: ReadonlyMap<CType, Measure>,
): string[] {
  const ignored = GCC_ONLY.filter((name) => hasAttribute(words, name));
  const warnings = ignored.map(
    (name) => `the headers use ${name}, which clang may ignore, so gcc's layouts may differ`,
  );
  warnings.push(...atomicDifferences(types, measures));
  if (!target.isMinGw) return warnings;

  // The metadata does not say which record is packed.
  const mayBePacked = hasAttribute(ownWords, "packed");
  const isDoubtful = ({ kind, members }: CRecord) =>
    (kind === "union" || mayBePacked) && members.some(({ isBitField }) => isBitField);
  for (const { kind, name, members } of [...types].filter(isRecord).filter(isDoubtful)) {
    const record = name ?? `the ${kind} of ${members.find(({ isBitField }) => isBitField)!.name}`;
    const where = kind === "union" ? "in a union" : "under the attribute packed";
    warnings.push(`${record}: MinGW's gcc and clang can differ on bit-fields ${where}, and this layout is clang's`);
  }
  return warnings;
}
