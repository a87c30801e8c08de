// Whether a callback that was made for one signature can stand for another.
import { differenceOf, show } from "../internals.js";
import { countOf } from "./counts.js";
import { isOutput, type Spec } from "./specs.js";

const NAMES: Readonly<Record<Spec["how"], string>> = {
  func: "a func",
  ref: "a ref",
  pointer: "a pointer",
  value: "a value",
  out: "an out",
  inOut: "an inOut",
  room: "an out",
  object: "an object",
};

const nameOf = (spec: Spec | undefined): string =>
  spec?.how === "object" && spec.owned ? "an owned object" : spec ? NAMES[spec.how] : "unit";
const showCount = (count: string | undefined): string =>
  count === undefined ? "no count" : `the count ${show(count)}`;
const isNullable = (spec: Spec): boolean => "nullable" in spec && spec.nullable;

/** The first thing in which `found` differs from `expected`, in words. */
export function differenceOfSpecs(expected: Spec | undefined, found: Spec | undefined): string | undefined {
  if (expected === found) return undefined;
  if (!expected || !found || expected.how !== found.how || nameOf(expected) !== nameOf(found))
    return `expected ${nameOf(expected)}, found ${nameOf(found)}`;
  if (countOf(expected) !== countOf(found))
    return `expected ${showCount(countOf(expected))}, found ${showCount(countOf(found))}`;
  if (isNullable(expected) !== isNullable(found))
    return isNullable(expected)
      ? "expected it to be nullable, and it is not"
      : "expected it not to be nullable, and it is";
  if (isOutput(expected)) return differenceOfSpecs(expected.target, (found as typeof expected).target);
  if (expected.how !== "func") return differenceOf(expected.codec, (found as typeof expected).codec);
  const { parameters, result } = found as typeof expected;
  if (parameters.length !== expected.parameters.length)
    return `expected ${expected.parameters.length} parameters, found ${parameters.length}`;
  for (const [index, parameter] of expected.parameters.entries()) {
    const difference = differenceOfSpecs(parameter, parameters[index]);
    if (difference) return `parameter ${index}: ${difference}`;
  }
  const difference = differenceOfSpecs(expected.result, result);
  return difference && `the result: ${difference}`;
}
