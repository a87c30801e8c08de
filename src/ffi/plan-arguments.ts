// The steps of a call before C is entered.
import { type Address, type Codec, MemoryError, type NumberType, type Temporary } from "../internals.js";
import { specNamed } from "./consistency.js";
import { planCount } from "./counts.js";
import { type Frame, verify } from "./frame.js";
import { putWord, type Raw, unsignedWord, wordOf } from "./machine.js";
import { keepIn, openKeeping } from "./objects/keeping.js";
import { ObjectBytes } from "./objects/receive.js";
import { givingAway, requiringUnheld, usingObject } from "./objects/send.js";
import { FRAME, type Plan, type Slot } from "./plan.js";
import { senderOf } from "./send/choose.js";
import { loneWordOf, sendingNumber } from "./send/numbers.js";
import type { Count, Sender } from "./send/sender.js";
import { sendingCopy } from "./send/values.js";
import { type FuncSpec, holderOf, isOutput, type Spec, subjectOf } from "./specs.js";

/** One parameter, and the slots that it has got so far. */
export interface Parameter {
  readonly spec: Spec;
  readonly path: string;
  /** The caller's argument. An `out` has none. */
  readonly argument: Slot | undefined;
  /** The call's frame, or for an argument that an object will keep, one of its own. */
  frame: Slot<Frame>;
  /** Its value, if that is a number. */
  number?: Slot<number | bigint>;
  /** Of an output: where C writes. */
  temporary?: Slot<Temporary>;
  /** Of a constructor's output. */
  bytes?: Slot<ObjectBytes>;
  /** What the host takes. */
  raw?: Slot<Raw>;
}

const addressOf = ({ address }: { readonly address: Address }): Address => address;
const asFloat = (value: number | bigint): number => Math.fround(value as number);

/** A temporary that holds a number. */
const storing =
  (word: NumberType, size: number, align = size) =>
  (frame: Frame, raw: unknown): Temporary => {
    const temporary = frame.allocate(size, align);
    putWord(word, temporary.view, temporary.start, raw as Raw);
    return temporary;
  };

const zeros = ({ size, align }: Pick<Codec, "size" | "align">): Sender<Temporary> => ({
  send: (frame) => frame.allocate(size || 1, align).clear(),
});

function planNumber(plan: Plan, parameter: Parameter, isVariable: boolean): void {
  const { spec, path, argument } = parameter;
  const subject = subjectOf(spec);
  if (spec.how === "out" || subject.how !== "value" || !loneWordOf(subject.codec)) return;
  const number = plan.step(sendingNumber(plan.context.host, subject.codec, path), argument);
  // It travels as a double, which nothing else would round.
  parameter.number = isVariable && wordOf(subject.codec) === "Float32" ? plan.step(asFloat, number) : number;
  if (!isOutput(spec)) parameter.raw = parameter.number;
}

/** For a parameter that is not yet sent, and that takes no object. */
function senderFor({ context }: Plan, { spec, path, number, raw }: Parameter): Sender<Raw | Temporary> | undefined {
  const { pointerSize } = context.host;
  if (raw || spec.how === "object") return undefined;
  if (spec.how === "room")
    throw new MemoryError(
      "invalid-layout",
      "an out(…) with a count is only for a callback; declare abi.pointer(…)",
      path,
    );
  if (!isOutput(spec)) return senderOf(context, spec, !!spec.kept && spec.kept.by === undefined, path);
  const { how, codec } = spec.target;
  if (spec.how === "out") return zeros(how === "value" ? codec : { size: pointerSize, align: pointerSize });
  if (how === "object") return undefined;
  return number ? { send: storing(wordOf(codec)!, codec.size, codec.align) } : sendingCopy(codec, path);
}

function sentAsOutput(plan: Plan, parameter: Parameter, temporary: Slot<Temporary>): void {
  parameter.temporary = temporary;
  parameter.raw = plan.step(addressOf, temporary);
}

/** Accepts them all, and then sends them all. */
function planSending(plan: Plan, parameters: readonly Parameter[]): void {
  const accepted = parameters.map((parameter) => {
    const { spec, frame, number, argument } = parameter;
    const subject = subjectOf(spec);
    const isConstructed = spec.how === "out" && subject.how === "object" && subject.owned && subject.resource.isInPlace;
    const sender = isConstructed ? undefined : senderFor(plan, parameter);
    const count: Slot<Count> | undefined =
      spec.how === "out" ? undefined : planCount(plan, spec, (index) => parameters[index]!.number!);
    const value = sender?.accept ? plan.step(sender.accept, frame, argument, count) : (number ?? argument);
    return { parameter, sender, value, count, constructed: isConstructed ? subject.codec : undefined };
  });
  for (const { parameter, sender, value, count, constructed } of accepted) {
    if (constructed) {
      parameter.bytes = plan.step((frame: Frame) => new ObjectBytes(frame, constructed), FRAME);
      parameter.raw = plan.step(addressOf, parameter.bytes);
    }
    if (!sender) continue;
    const sent = plan.step(sender.send, parameter.frame, value, count);
    if (isOutput(parameter.spec)) sentAsOutput(plan, parameter, sent as Slot<Temporary>);
    else parameter.raw = sent as Slot<Raw>;
  }
}

/** Gives the parameters whose objects C takes over. A destructor takes the first one of its resource without being told. */
function planObjects(plan: Plan, parameters: readonly Parameter[], symbol: string): Parameter[] {
  const { context } = plan;
  const { pointerSize } = context.host;
  let isDestructorServed = false;
  return parameters.filter((parameter) => {
    const { spec, path, frame, argument } = parameter;
    const subject = subjectOf(spec);
    if (spec.how === "out" || subject.how !== "object") return false;
    const isDestroyed = !isDestructorServed && subject.resource.destructors.has(symbol);
    isDestructorServed ||= isDestroyed;
    const takesOver = subject.owned || isDestroyed;
    const address = plan.step(usingObject(context, subject, takesOver, path), frame, argument);
    if (spec.how === "inOut")
      sentAsOutput(plan, parameter, plan.step(storing(unsignedWord(pointerSize), pointerSize), FRAME, address));
    else parameter.raw = address;
    return takesOver;
  });
}

export function planArguments(plan: Plan, name: string, func: FuncSpec): Parameter[] {
  let inputs = 0;
  const parameters = func.parameters.map((spec, index): Parameter => ({
    spec,
    path: `${name}.${index}`,
    argument: spec.how === "out" ? undefined : plan.input(inputs++),
    frame: FRAME,
  }));
  parameters.forEach((parameter, index) => planNumber(plan, parameter, index >= (func.variadicFrom ?? Infinity)));
  const keptOnes = parameters.filter(({ spec }) => !isOutput(spec) && holderOf(spec) !== undefined);
  for (const parameter of keptOnes) parameter.frame = plan.step(openKeeping, FRAME);
  planSending(plan, parameters);
  const takenOver = planObjects(plan, parameters, func.symbol ?? name);
  for (const { frame } of keptOnes) plan.step(verify, frame);
  plan.step(verify, FRAME);
  for (const { path, argument } of takenOver) plan.step(requiringUnheld(path), argument);
  for (const { spec, frame } of keptOnes) {
    // C may keep it even if the call then fails. A holder that the call gives is served after it.
    const by = holderOf(spec)!;
    if (by !== "return" && !isOutput(specNamed(func, by)!))
      plan.step(keepIn, FRAME, frame, parameters[Number(by)]!.argument);
  }
  for (const { argument } of takenOver) plan.step(givingAway(name), FRAME, argument);
  return parameters;
}
