// The plan of a call into C:
//
// 1. Check the arguments that are numbers, since others may be counted by them.
// 2. Accept the others. That checks them, and allocates nothing in C's memory.
// 3. Send them, which gives each its address.
// 4. Check and hold the objects, and run the hand-over. These come last, since a getter on a later argument could change an
//    earlier one. Until here, a refusal changes nothing.
// 5. Give holders what they keep, and end the objects that C takes over.
// 6. Call C, and copy typed arrays back.
// 7. Receive the result, and then the outputs if the call succeeded.
import type { Context } from "./context.js";
import type { Frame } from "./frame.js";
import type { Callee } from "./host.js";
import { machineSignatureOf } from "./machine-signature.js";
import type { MachineSignature, Raw } from "./machine.js";
import type { AsyncPlan } from "./pending.js";
import { planArguments } from "./plan-arguments.js";
import { planResults } from "./plan-results.js";
import { FRAME, Plan, type Slot } from "./plan.js";
import type { FuncSpec } from "./specs.js";

/** The steps that enter C, and give its result. `errno` is asked for only if it is needed. */
type Entering = (
  plan: Plan,
  machine: MachineSignature,
  raws: Slot<Raw>[],
) => { raw: Slot<Raw | undefined>; errno: () => Slot<number | undefined> };

function planAround(context: Context, name: string, spec: FuncSpec, entering: Entering): Plan {
  const machine = machineSignatureOf(context.host, spec, name);
  const plan = new Plan(context, spec.parameters.filter(({ how }) => how !== "out").length);
  const parameters = planArguments(plan, name, spec);
  const entered = entering(
    plan,
    machine,
    parameters.map(({ raw }) => raw!),
  );
  // At once, since anything may change it.
  const errno = spec.throws ? entered.errno() : undefined;
  plan.result = planResults(plan, {
    name,
    spec,
    parameters,
    raw: entered.raw as Slot<Raw>,
    type: machine.result,
    errno,
  });
  return plan;
}

export const planCall = (context: Context, name: string, spec: FuncSpec, callee: Callee = spec.symbol ?? name): Plan =>
  planAround(context, name, spec, (plan, machine, raws) => ({
    raw: plan.step(context.host.link(callee, machine, name), ...raws),
    errno: () => plan.step(context.host.errno),
  }));

export function planAsyncCall(context: Context, name: string, spec: FuncSpec): AsyncPlan {
  let waiting!: Pick<AsyncPlan, "entry" | "start">;
  const plan = planAround(context, name, spec, (plan, machine, raws) => {
    plan.step((...all: Raw[]) => all, ...raws);
    waiting = { entry: plan.steps.length, start: context.host.linkAsync(spec.symbol ?? name, machine, name) };
    return {
      raw: plan.step(({ pending }: Frame) => pending!.result, FRAME),
      errno: () => plan.step(({ pending }: Frame) => pending!.errno, FRAME),
    };
  });
  return { name, plan, ...waiting };
}
