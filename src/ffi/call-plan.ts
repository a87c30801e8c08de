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
import { machineSignatureOf } from "./machine-signature.js";
import type { Raw } from "./machine.js";
import { planArguments } from "./plan-arguments.js";
import { planResults } from "./plan-results.js";
import { Plan, type Slot } from "./plan.js";
import type { FuncSpec } from "./specs.js";

export function planCall(context: Context, name: string, spec: FuncSpec): Plan {
  const { host } = context;
  const machine = machineSignatureOf(host, spec, name);
  const plan = new Plan(context, spec.parameters.filter(({ how }) => how !== "out").length);
  const parameters = planArguments(plan, name, spec);
  const raw = plan.step(
    host.link(spec.symbol ?? name, machine, name),
    ...parameters.map(({ raw }) => raw!),
  ) as Slot<Raw>;
  // At once, since anything may change it.
  const errno = spec.throws ? plan.step(host.errno) : undefined;
  plan.result = planResults(plan, { name, spec, parameters, raw, type: machine.result, errno });
  return plan;
}
