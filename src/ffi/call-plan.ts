// The plan of a call into C:
//
// 1. Check the arguments that are numbers, since others may be counted by them.
// 2. Accept the others. That checks them, and allocates nothing in C's memory.
// 3. Send them, which gives each its address.
// 4. Run the hand-over. It comes last, since a getter on a later argument could change an earlier one.
// 5. Call C, and copy typed arrays back.
// 6. Receive the result, and then the outputs if the call succeeded.
import { type Address, type Codec, expected, MemoryError, type NumberType, type Temporary } from "../internals.js";
import { sendingFunction } from "./callbacks.js";
import type { Context } from "./context.js";
import { planCount } from "./counts.js";
import { machineSignatureOf } from "./machine-signature.js";
import { getWord, putWord, type Raw, unsignedWord, wordOf } from "./machine.js";
import { FRAME, Plan, type Slot } from "./plan.js";
import { receiving, receivingOutput } from "./receive.js";
import { returned, verify } from "./frame.js";
import { loneWordOf, sendingNumber } from "./send/numbers.js";
import { sendingPointer } from "./send/pointers.js";
import { sendingRef } from "./send/refs.js";
import type { Count, Sender } from "./send/sender.js";
import { sendingCopy, sendingValue } from "./send/values.js";
import type { FuncSpec, Spec } from "./signature.js";

/** One parameter, and the slots that it has got so far. */
interface Parameter {
  readonly spec: Spec;
  readonly path: string;
  /** The caller's argument, and later what was accepted for it. An `out` has none. */
  value?: Slot | undefined;
  /** Its value, if that is a number. */
  number?: Slot<number | bigint>;
  count?: Slot<Count> | undefined;
  sender?: Sender<Raw | Temporary> | undefined;
  /** Of an output. */
  temporary?: Slot<Temporary>;
}

const addressOf = ({ address }: Temporary): Address => address;
const gather = (...values: unknown[]): unknown[] => values;
const asFloat = (value: number | bigint): number => Math.fround(value as number);

const readingWord = (word: NumberType) => (source: Temporary) => getWord(word, source.view, source.start);

function storingWord(codec: Codec): Sender<Temporary> {
  const word = wordOf(codec)!;
  return {
    send(frame, raw) {
      const temporary = frame.allocate(codec.size, codec.align);
      putWord(word, temporary.view, temporary.start, raw as Raw);
      return temporary;
    },
  };
}

const zeros = ({ size, align }: Pick<Codec, "size" | "align">): Sender<Temporary> => ({
  send: (frame) => frame.allocate(size || 1, align).clear(),
});

function testing(ok: (result: unknown) => unknown, path: string): (result: unknown) => boolean {
  return (result) => {
    const verdict = ok(result);
    // C returns 0 for success, so that taking any truthy value for it would invert the meaning.
    if (typeof verdict === "boolean") return verdict;
    throw new MemoryError("invalid-value", expected("ok to return true or false, as in `code === 0`", verdict), path);
  };
}

class CallPlanner {
  readonly plan: Plan;
  readonly #parameters: readonly Parameter[];

  constructor(
    readonly context: Context,
    readonly name: string,
    readonly spec: FuncSpec,
  ) {
    const plan = (this.plan = new Plan(context, spec.parameters.filter(({ how }) => how !== "out").length));
    let inputs = 0;
    this.#parameters = spec.parameters.map((spec, index) => ({
      spec,
      path: `${name}.${index}`,
      value: spec.how === "out" ? undefined : plan.input(inputs++),
    }));
  }

  #senderOf({ spec, path, number }: Parameter): Parameter["sender"] {
    const { pointerSize } = this.context.host;
    switch (spec.how) {
      case "func":
        return sendingFunction(this.context, spec, true, path);
      case "ref":
        return sendingRef(spec, pointerSize, path);
      case "pointer":
        return sendingPointer(spec, true, path);
      case "value":
        return number ? undefined : sendingValue(spec.codec, true, path);
      case "inOut":
        return number ? storingWord(spec.codec) : sendingCopy(spec.codec, path);
      case "out":
        return zeros(spec.target.how === "value" ? spec.target.codec : { size: pointerSize, align: pointerSize });
      case "room":
        throw new MemoryError(
          "invalid-layout",
          "an out(…) with a count is only for a callback; declare abi.pointer(…)",
          path,
        );
    }
  }

  /** Gives what the host takes for each parameter. */
  send(): Slot<Raw>[] {
    const { plan } = this;
    const parameters = this.#parameters;
    for (const [index, parameter] of parameters.entries()) {
      const { spec, path, value } = parameter;
      if ((spec.how !== "value" && spec.how !== "inOut") || !loneWordOf(spec.codec)) continue;
      const number = plan.step(sendingNumber(this.context.host, spec.codec, path), value);
      // It travels as a double, which nothing else would round.
      const isPromoted = index >= (this.spec.variadicFrom ?? Infinity) && wordOf(spec.codec) === "Float32";
      parameter.value = parameter.number = isPromoted ? plan.step(asFloat, number) : number;
    }
    for (const parameter of parameters) {
      const { accept } = (parameter.sender = this.#senderOf(parameter)) ?? {};
      if (parameter.spec.how !== "out")
        parameter.count = planCount(plan, parameter.spec, (index) => parameters[index]!.number!);
      if (accept) parameter.value = plan.step(accept, FRAME, parameter.value, parameter.count);
    }
    const raws = parameters.map((parameter): Slot<Raw> => {
      const { spec, sender, value, count, number } = parameter;
      if (!sender) return number!;
      const sent = plan.step(sender.send, FRAME, value, count);
      if (spec.how !== "out" && spec.how !== "inOut") return sent as Slot<Raw>;
      return plan.step(addressOf, (parameter.temporary = sent as Slot<Temporary>));
    });
    plan.step(verify, FRAME);
    return raws;
  }

  /** An output counts by what C left in it. */
  #countAfter(counted: Spec | undefined): Slot<Count> | undefined {
    return planCount(this.plan, counted, (index) => {
      const { spec, number, temporary } = this.#parameters[index]!;
      if (!temporary) return number!;
      const { codec } = spec.how === "out" ? spec.target : (spec as { codec: Codec });
      return this.plan.step(readingWord(wordOf(codec)!), temporary);
    });
  }

  #output({ spec, path, temporary }: Parameter, ok: Slot<boolean> | undefined): Slot {
    const { plan, context } = this;
    const target = spec.how === "out" ? spec.target : (spec as Spec & { how: "inOut" });
    if (target.how !== "ref") return plan.stepIf(ok, receivingOutput(context, target.codec, path), temporary!);
    const address = plan.step(readingWord(unsignedWord(context.host.pointerSize)), temporary!);
    return plan.stepIf(ok, receiving(context, target, path), address, this.#countAfter(target));
  }

  receive(raw: Slot<Raw>): Slot | undefined {
    const { plan, name } = this;
    const { result, ok } = this.spec;
    plan.step(returned, FRAME);
    const value = result && plan.step(receiving(this.context, result, `${name}.return`), raw, this.#countAfter(result));
    const outputs = this.#parameters.filter(({ temporary }) => temporary);
    if (outputs.length === 0) return value;
    const succeeded = ok && plan.step(testing(ok, name), value);
    return plan.step(gather, ...(value ? [value] : []), ...outputs.map((output) => this.#output(output, succeeded)));
  }
}

export function planCall(context: Context, name: string, spec: FuncSpec): Plan {
  const machine = machineSignatureOf(context.host, spec, name);
  const planner = new CallPlanner(context, name, spec);
  const { plan } = planner;
  const raws = planner.send();
  const raw = plan.step(context.host.link(spec.symbol ?? name, machine, name), ...raws);
  plan.result = planner.receive(raw as Slot<Raw>);
  return plan;
}
