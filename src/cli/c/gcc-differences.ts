// The layouts are clang's. These are the corners where code that gcc built is known to have others.
import type { Preprocessed } from "./preprocessed.js";
import type { Target } from "./target.js";
import { type CRecord, type CType, isRecord } from "./types.js";

const GCC_ONLY = ["scalar_storage_order", "gcc_struct"];

const hasAttribute = (words: ReadonlySet<string>, name: string): boolean => words.has(name) || words.has(`__${name}__`);

export function gccDifferences(target: Target, { words, ownWords }: Preprocessed, types: ReadonlySet<CType>): string[] {
  const ignored = GCC_ONLY.filter((name) => hasAttribute(words, name));
  const warnings = ignored.map(
    (name) => `the headers use ${name}, which clang may ignore, so gcc's layouts may differ`,
  );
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
