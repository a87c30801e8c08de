// The plan of a call back from C: receive its arguments, run the user's function, and check its answer.
import { MemoryError } from "../internals.js";
import type { Context } from "./context.js";
import { planCount } from "./counts.js";
import type { Raw } from "./machine.js";
import { receivingObject } from "./objects/receive.js";
import { givingBack, requiringUnheld, usingObject } from "./objects/send.js";
import { FRAME, Plan, type Runner, type Slot } from "./plan.js";
import { receiving, receivingRoom } from "./receive.js";
import { verify } from "./frame.js";
import { senderOf } from "./send/choose.js";
import { loneWordOf, sendingNumber } from "./send/numbers.js";
import type { Count, Sender } from "./send/sender.js";
import { type FuncSpec, holderOf, isOutput, type ResultSpec, type Spec } from "./specs.js";

const notInCallback = (what: string, path: string): MemoryError =>
  new MemoryError("invalid-layout", `a callback cannot have ${what}; declare it as abi.pointer(…)`, path);

const apply = (run: Runner, ...values: unknown[]): unknown => run(...values);

/** What a callback returns outlives it, so nothing is lent or copied for it. */
function planAnswer(plan: Plan, spec: ResultSpec, value: Slot, count: Slot<Count> | undefined, path: string): Slot {
  const { context } = plan;
  if (spec.how === "ref" || spec.kept) throw notInCallback(`${spec.kept ? "kept" : "ref"}(…) as its result`, path);
  if (spec.how === "value" && loneWordOf(spec.codec))
    return plan.step(sendingNumber(context.host, spec.codec, path), value);
  const { accept, send }: Sender =
    spec.how === "object"
      ? { send: usingObject(context, spec, spec.owned, path) }
      : senderOf(context, spec, true, path);
  const raw = plan.step(send, FRAME, accept ? plan.step(accept, FRAME, value, count) : value, count);
  plan.step(verify, FRAME);
  if (spec.how !== "object" || !spec.owned) return raw;
  plan.step(requiringUnheld(path), value);
  plan.step(givingBack(path), FRAME, value);
  return raw;
}

/** Its inputs are the user's function, and then what the host gives. */
export function planCallback(context: Context, { parameters, result, variadicFrom }: FuncSpec, path: string): Plan {
  if (variadicFrom !== undefined) throw new MemoryError("invalid-layout", "a callback cannot be variadic", path);
  const plan = new Plan(context, 1 + parameters.length);
  const values: Slot[] = [];

  /** Each is received when first needed, so that a count or a holder precedes what needs it. */
  function valueOf(index: number): Slot<Count> {
    return (values[index] ??= receive(
      parameters[index]!,
      plan.input<Raw>(1 + index),
      `${path}.${index}`,
    )) as Slot<Count>;
  }

  function receive(spec: Spec, raw: Slot<Raw>, path: string): Slot {
    if (isOutput(spec)) throw notInCallback(spec.how === "out" ? "an out(…) with no count" : "an inOut(…)", path);
    const count = planCount(plan, spec, valueOf);
    if (spec.how === "room") return plan.step(receivingRoom(spec, path), FRAME, raw, count);
    const by = holderOf(spec);
    if (spec.kept && (by === undefined || by === "return" || holderOf(parameters[Number(by)]) !== undefined))
      throw new MemoryError(
        "invalid-layout",
        "what a callback gets is kept(…) by a parameter that is not kept itself",
        path,
      );
    const holder = by === undefined ? undefined : valueOf(Number(by));
    return spec.how === "object"
      ? plan.step(receivingObject(context, spec, undefined, path), FRAME, raw, holder)
      : plan.step(receiving(context, spec, path), raw, count, holder);
  }

  for (const index of parameters.keys()) valueOf(index);
  const answer = plan.step(apply, plan.input<Runner>(0), ...values);
  plan.result = result && planAnswer(plan, result, answer, planCount(plan, result, valueOf), `${path}.return`);
  return plan;
}
