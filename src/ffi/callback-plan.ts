// The plan of a call back from C: receive its arguments, run the user's function, and check its answer.
import { MemoryError } from "../internals.js";
import { sendingFunction } from "./callbacks.js";
import type { Context } from "./context.js";
import { countOf, planCount } from "./counts.js";
import type { Raw } from "./machine.js";
import { FRAME, Plan, type Runner, type Slot } from "./plan.js";
import { receiving, receivingRoom } from "./receive.js";
import { verify } from "./frame.js";
import { loneWordOf, sendingNumber } from "./send/numbers.js";
import { sendingPointer } from "./send/pointers.js";
import type { Count } from "./send/sender.js";
import { sendingValue } from "./send/values.js";
import type { FuncSpec, ResultSpec } from "./signature.js";

const notInCallback = (what: string, path: string): MemoryError =>
  new MemoryError("invalid-layout", `a callback cannot have ${what}; declare it as abi.pointer(…)`, path);

const apply = (run: Runner, ...values: unknown[]): unknown => run(...values);

/** What a callback returns outlives it, so nothing is lent or copied for it. */
function planAnswer(plan: Plan, spec: ResultSpec, value: Slot, count: Slot<Count> | undefined, path: string): Slot {
  const { context } = plan;
  if (spec.how === "ref") throw notInCallback("ref(…) as its result", path);
  if (spec.how === "value" && loneWordOf(spec.codec))
    return plan.step(sendingNumber(context.host, spec.codec, path), value);
  const { accept, send } =
    spec.how === "func"
      ? sendingFunction(context, spec, false, path)
      : spec.how === "pointer"
        ? sendingPointer(spec, false, path)
        : sendingValue(spec.codec, false, path);
  const raw = plan.step(send, FRAME, accept ? plan.step(accept, FRAME, value, count) : value, count);
  plan.step(verify, FRAME);
  return raw;
}

/** Its inputs are the user's function, and then what the host gives. */
export function planCallback(context: Context, { parameters, result, variadicFrom }: FuncSpec, path: string): Plan {
  if (variadicFrom !== undefined) throw new MemoryError("invalid-layout", "a callback cannot be variadic", path);
  const plan = new Plan(context, 1 + parameters.length);
  const values: Slot[] = [];
  const valueOf = (index: number): Slot<Count> => values[index] as Slot<Count>;
  // Those that have a count come last, since they need it.
  const order = [...parameters.keys()].sort((a, b) => +!!countOf(parameters[a]) - +!!countOf(parameters[b]));
  for (const index of order) {
    const [spec, raw, at] = [parameters[index]!, plan.input<Raw>(1 + index), `${path}.${index}`];
    if (spec.how === "out" || spec.how === "inOut")
      throw notInCallback(spec.how === "out" ? "an out(…) with no count" : "an inOut(…)", at);
    const count = planCount(plan, spec, valueOf);
    values[index] =
      spec.how === "room"
        ? plan.step(receivingRoom(spec, at), FRAME, raw, count)
        : plan.step(receiving(context, spec, at), raw, count);
  }
  const answer = plan.step(apply, plan.input<Runner>(0), ...values);
  plan.result = result && planAnswer(plan, result, answer, planCount(plan, result, valueOf), `${path}.return`);
  return plan;
}
