// Finds the one type that a declaration has on all targets, by walking the sources of its types side by side.
import { code, type Code, libraryName, type NumberInfo, type Part } from "../module/code.js";

/** What the sources of some values must be replaced with, so that they have the common type. */
export type Replacements = Map<Code, Code>;

const allEqual = (values: readonly unknown[]): boolean => values.every((value) => value === values[0]);

function commonNumber(types: readonly Code[], numbers: readonly NumberInfo[], changes: Replacements): Code | undefined {
  const widened = commonType(
    numbers.map((number) => number.widened),
    changes,
  );
  if (!widened) return undefined;
  const { bits } = numbers[0]!;
  const hasOneWidth = numbers.every((number) => number.bits === bits);
  const same =
    hasOneWidth &&
    commonType(
      types.map((type) => ({ ...type, number: undefined })),
      changes,
    );
  if (same) return same;
  if (hasOneWidth && bits < 64) {
    // Only the sign differs, as that of `char` and of an enum does.
    for (const { value } of numbers) changes.set(value, libraryName(`i${bits}`));
    return code`Scalar<"${`i${bits}`}">`;
  }
  for (const { value } of numbers) changes.set(value, code`widened(${{ ...value }})`);
  return widened;
}

const isCode = (part: Part | undefined): part is Code => typeof part === "object";

/** The lines of each record in the order of the first. A plain string among them is a comment, and the first has its way. */
function linesInOneOrder(blocks: readonly Code[]): (readonly Part[])[] | undefined {
  const fields = blocks.map(({ parts }) => new Map(parts.filter(isCode).map((field) => [field.parts[0], field])));
  if (!allEqual(fields.map(({ size }) => size))) return undefined;
  return fields.map((byKey) =>
    blocks[0]!.parts.map((line) => (isCode(line) ? (byKey.get(line.parts[0]) ?? "") : line)),
  );
}

/** None if the types differ in more than their integers. Comments, labels and the order of fields are the first one's. */
export function commonType(types: readonly Code[], changes: Replacements): Code | undefined {
  const first = types[0]!;
  if (first.isLabel) return first;
  const numbers = types.flatMap(({ number }) => number ?? []);
  if (numbers.length > 0) return numbers.length === types.length ? commonNumber(types, numbers, changes) : undefined;
  if (!allEqual(types.map(({ template, separator }) => template?.join("\0") ?? separator))) return undefined;
  const lists = first.isIndented ? linesInOneOrder(types) : types.map(({ parts }) => parts);
  if (!lists || !allEqual(lists.map(({ length }) => length))) return undefined;
  const parts: Part[] = [];
  for (const index of first.parts.keys()) {
    const column = lists.map((list) => list[index]!);
    const part = allEqual(column) ? column[0] : column.every(isCode) ? commonType(column, changes) : undefined;
    if (part === undefined) return undefined;
    parts.push(part);
  }
  return { ...first, parts };
}

export function replaced(source: Code, changes: Replacements): Code {
  const changed = changes.get(source) ?? source;
  return { ...changed, parts: changed.parts.map((part) => (isCode(part) ? replaced(part, changes) : part)) };
}

/** The declarations that a source names. */
export const referencesIn = (source: Part): string[] =>
  !isCode(source) ? [] : source.refersTo ? [source.refersTo] : source.parts.flatMap(referencesIn);
