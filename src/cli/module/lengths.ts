// How many elements a pointer in a signature leads to. A note says so, or else the brackets of its declaration.
import { basicOf, type Call, hasSize, type Parameter, type Pointer, withoutTypedefs } from "../c/types.js";

export const MOST_FACTORS = 2;

/** The parameters that a count multiplies, each by its name or its number. */
export const factorsOf = (count: string): string[] => count.split("*").map((factor) => factor.trim());

/** A factor such as `=4` is that number, and names no parameter. */
export const isFixed = (factor: string): boolean => /^=[1-9]\d{0,9}$/.test(factor);

/** The number of the parameter that a factor names, or -1. */
export const counterIndex = ({ parameters }: Call, factor: string): number =>
  parameters.findIndex(({ name }, index) => name === factor || `${index}` === factor);

const hasLengthNote = ({ note }: Parameter): boolean => note?.count !== undefined || note?.length !== undefined;

/** One element is what any pointer leads to, and `T x[static 1]` only says that it is not NULL. */
export function fixedLengthOf(parameter: Parameter): number | undefined {
  const { length, note } = parameter;
  if (hasLengthNote(parameter)) return note!.length;
  return typeof length === "number" && length > 1 ? length : undefined;
}

/** A pointer's value before the call is known only for an `inOut`. */
function canCount({ type, note }: Parameter): boolean {
  const actual = withoutTypedefs(type);
  const counter = actual.kind === "pointer" && note?.inOut && !note.length ? actual.target : actual;
  return /signed$/.test(basicOf(counter)?.encoding ?? "");
}

/** The option `count` of a parameter or a result. */
export function countOf(parameter: Parameter, call: Call): string | undefined {
  const { type, length, note } = parameter;
  if (note?.count !== undefined)
    return factorsOf(note.count)
      .map((factor) => (isFixed(factor) ? factor : counterIndex(call, factor)))
      .join("*");
  if (hasLengthNote(parameter) || typeof length !== "object" || !hasSize((withoutTypedefs(type) as Pointer).target))
    return undefined;
  const { factors } = length;
  return factors &&
    factors.length <= MOST_FACTORS &&
    factors.every((factor) => isFixed(factor) || canCount(call.parameters[Number(factor)]!))
    ? factors.join("*")
    : undefined;
}

/** The warning for a declared length that no option can state. */
export function uncheckedLength(parameter: Parameter, call: Call, path: string): string | undefined {
  const { length } = parameter;
  if (typeof length !== "object" || hasLengthNote(parameter) || countOf(parameter, call) !== undefined)
    return undefined;
  return `${path}: is declared as ${length.spelling}, and nothing checks that length`;
}
