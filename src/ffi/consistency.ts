// What a signature must be as a whole: each count and each holder names a parameter that can be one.
import { invalidLayout, MemoryError, peeled } from "../internals.js";
import { countOf, fixedFactor } from "./counts.js";
import { wordOf } from "./machine.js";
import { type FuncSpec, holderOf, isOutput, type ResultSpec, type Spec, subjectOf } from "./specs.js";

const refusal = (detail: string, path: string): MemoryError => new MemoryError("invalid-layout", detail, path);

/** A parameter by its number, or the result by `"return"`. */
export const specNamed = ({ parameters, result }: FuncSpec, name: string): Spec | undefined =>
  name === "return" ? result : `${Number(name)}` === name ? parameters[Number(name)] : undefined;

/** Only what C gives can be counted by an `out`. */
function requireCounters(func: FuncSpec, spec: Spec, isGiven: boolean, path: string): void {
  const count = countOf(spec);
  const counts = (factor: string): boolean => {
    if (fixedFactor(factor)) return true;
    const parameter = factor === "return" ? undefined : specNamed(func, factor);
    const counter = parameter && (isGiven || parameter.how !== "out") ? subjectOf(parameter) : undefined;
    return counter?.how === "value" && /int/i.test(wordOf(counter.codec) ?? "");
  };
  const factors = count?.split("*") ?? [];
  if (factors.length <= 2 && factors.every(counts)) return;
  const wanted = `a count that is the number of an integer parameter or of an ${isGiven ? "out or inOut" : "inOut"} of one, from 0, or two as in "1*2"`;
  throw invalidLayout(wanted, count, path);
}

function requireHolder(func: FuncSpec, spec: Spec, isGiven: boolean, path: string): void {
  const subject = subjectOf(spec);
  if (!("kept" in subject) || !subject.kept) return;
  const { by } = subject.kept;
  if (by === undefined) {
    if (isGiven) throw refusal("what C gives is kept(…) inside an object; say which with { by }", path);
    return;
  }
  const holder = specNamed(func, by);
  if (!holder || subjectOf(holder).how !== "object" || holder === spec)
    throw invalidLayout(
      'a holder that is the number of another parameter that is or gives an object, or "return"',
      by,
      path,
    );
  if (by !== "return" && holder.how === "object" && holder.owned)
    throw refusal("this holder ends as C is entered, since C takes it over", path);
  if (!isGiven) return;
  const passed = new Set([path]);
  for (let next: string | undefined = by; next !== undefined; next = holderOf(specNamed(func, next))) {
    if (passed.has(next)) throw refusal("what C gives cannot live inside itself", path);
    passed.add(next);
  }
}

const canBeNull = (result: ResultSpec | undefined): boolean =>
  result?.how === "value"
    ? ["handle", "pointer", "voidPointer", "functionPointer"].includes(peeled(result.codec).given.kind)
    : !!result;

function requireFailure({ parameters, result, ok, throws }: FuncSpec): void {
  if (!throws) return;
  if (!result || (!ok && !canBeNull(result)))
    throw refusal("nothing says when this call has failed; add ok, or declare a result that can be NULL", "throws");
  if (typeof throws === "string" && result.how === "value" && !wordOf(result.codec))
    throw refusal("only a number or a pointer has a text; pass true", "throws");
  if (result.how === "object" && result.owned && parameters.some(isOutput))
    throw refusal("the call would give only its outputs, and the object that it returns would be lost", "throws");
}

export function requireConsistent(func: FuncSpec): void {
  const { parameters, result } = func;
  for (const [index, spec] of [...parameters, result].entries()) {
    if (!spec) continue;
    const isResult = index === parameters.length;
    const path = isResult ? "return" : `${index}`;
    requireCounters(func, spec, isResult || spec.how === "out", path);
    requireHolder(func, spec, isResult || isOutput(spec), path);
  }
  requireFailure(func);
}
