// A count names the parameter that says how many elements C may use, or two whose product does: "2", or "1*2".
// A fixed number stands in for a parameter as "=32".
import type { Plan, Slot } from "./plan.js";
import type { Count } from "./send/sender.js";
import { type Spec, subjectOf } from "./specs.js";

/** The count of a parameter or a result, or of the `ref` that an output gives. */
export function countOf(spec: Spec | undefined): string | undefined {
  const subject = spec && subjectOf(spec);
  return subject && "count" in subject ? subject.count : undefined;
}

export const fixedFactor = (factor: string): number | undefined =>
  /^=[1-9]\d{0,9}$/.test(factor) ? Number(factor.slice(1)) : undefined;

/** Two negative factors must not pass for a count, so a negative one is the result. */
function product(a: Count, b: Count): Count {
  if (a! < 0 || b! < 0) return a! < 0 ? a : b;
  const exact = Number(a) * Number(b);
  return Number.isSafeInteger(exact) ? exact : BigInt(a!) * BigInt(b!);
}

/** Adds what works out the count of a spec. `valueOf` gives the value of a parameter, by its number. */
export function planCount(
  plan: Plan,
  spec: Spec | undefined,
  valueOf: (index: number) => Slot<Count>,
): Slot<Count> | undefined {
  const [first, second] =
    countOf(spec)
      ?.split("*")
      .map((factor) => {
        const fixed = fixedFactor(factor);
        return fixed === undefined ? valueOf(Number(factor)) : plan.step(() => fixed);
      }) ?? [];
  return first && second ? plan.step(product, first, second) : first;
}
