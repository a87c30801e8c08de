// From a signature and a library to the steps of a call: how each parameter and the result are converted.
import { type Allocation, type Codec, expected, MemoryError } from "../internals.js";
import { Call, type Context } from "./call.js";
import { type CallbackType, loweringFunction } from "./callbacks.js";
import {
  getWord,
  type MachineSignature,
  type MachineType,
  machineTypeOf,
  type Raw,
  type RawFunction,
  unsignedWord,
  wordOf,
} from "./machine.js";
import { loweringPointer } from "./pointers.js";
import { liftingRef, loweringRef } from "./refs.js";
import { counterOf, type FuncSpec, type Spec } from "./signature.js";
import { type Lift, liftingValue, liftingWord, type Lower, loweringValue, putting, taking } from "./values.js";

/** One parameter of a call. */
export interface Step {
  readonly path: string;
  /** Its place among the caller's arguments. An `out` has none. */
  readonly argument: number | undefined;
  /** Whether it may be given a typed array. */
  readonly lends: boolean;
  /** The number of the parameter that counts it. */
  readonly counter: number | undefined;
  /** Gives what the host takes, or for an output the temporary whose address it takes. */
  readonly lower: Lower<Raw | Allocation>;
  /** Present on an output. */
  readonly take: ((call: Call, temporary: Allocation) => unknown) | undefined;
  /** Its value as a count, from what `lower` gave. */
  readonly count: (held: Raw | Allocation) => Raw;
}

export interface Steps {
  readonly context: Context;
  readonly parameters: readonly Step[];
  readonly target: RawFunction;
  /** Absent for `void`. */
  readonly result: { readonly lift: Lift; readonly counter: number | undefined } | undefined;
  readonly succeeded: ((result: unknown) => boolean) | undefined;
}

/** Refuses an address of another width anywhere in a layout, or in what it points to. */
function requireWidth(root: Codec, pointerSize: number, path: string): void {
  const reached = new Set([root]);
  for (const codec of reached) {
    const { kind, size, pointer, base, array, parts, restriction } = codec;
    if ((pointer || kind === "handle") && size !== pointerSize) {
      const detail = `expected pointers of ${pointerSize * 8} bits, found one of ${size * 8}; use the ABI of this library`;
      throw new MemoryError("invalid-layout", detail, path);
    }
    const inner = array ? [array.element] : Array.from(parts?.(undefined, 0, 0) ?? [], (part) => part.codec);
    for (const next of [...inner, pointer?.pointee(), base, restriction?.tail?.element]) if (next) reached.add(next);
  }
}

function machineSignatureOf(
  { host }: Context,
  { parameters, result, variadicFrom }: FuncSpec,
  path: string,
): MachineSignature {
  function typeOf(spec: Spec, path: string): MachineType {
    if (spec.how !== "func") requireWidth(spec.codec, host.pointerSize, path);
    return spec.how === "value" ? machineTypeOf(spec.codec, path) : unsignedWord(host.pointerSize);
  }
  const promoted = (type: MachineType): MachineType =>
    type === "Float32" ? "Float64" : typeof type === "string" && /8|16/.test(type) ? "Int32" : type;
  return {
    parameters: parameters.map((spec, index) => {
      const type = typeOf(spec, `${path}.${index}`);
      return index >= (variadicFrom ?? Infinity) ? promoted(type) : type;
    }),
    result: result && typeOf(result, `${path}.return`),
    variadicFrom,
  };
}

const notInCallback = (what: string, path: string): MemoryError =>
  new MemoryError("invalid-layout", `a callback cannot have ${what}; declare it as abi.pointer(…)`, path);

function lifting(context: Context, spec: Spec, path: string): Lift {
  if (spec.how === "ref") return liftingRef(context, spec, path);
  if (spec.how === "func") return liftingWord(unsignedWord(context.host.pointerSize));
  if (spec.how === "out" || spec.how === "inOut") throw notInCallback(`${spec.how}(…)`, path);
  return liftingValue(context, spec.codec, path);
}

/** What a callback returns outlives it, so nothing is lent or copied for it. */
function loweringAnswer(context: Context, spec: Spec, path: string): (value: unknown, count: Raw | undefined) => Raw {
  if (spec.how === "ref") throw notInCallback("ref(…) as its result", path);
  const lower =
    spec.how === "func"
      ? loweringFunction(context, spec, undefined, path)
      : spec.how === "pointer"
        ? loweringPointer(context, spec, false, path)
        : loweringValue(spec.codec, path);
  return (value, count) => {
    const call = new Call(context);
    try {
      const raw = lower(call, value, count);
      call.verify();
      return raw;
    } finally {
      call.leave();
    }
  };
}

export function callbackTypeOf(context: Context, spec: FuncSpec, path: string): CallbackType {
  const { parameters, result, variadicFrom } = spec;
  if (variadicFrom !== undefined) throw new MemoryError("invalid-layout", "a callback cannot be variadic", path);
  const machine = machineSignatureOf(context, spec, path);
  const lifts = parameters.map((parameter, index) => lifting(context, parameter, `${path}.${index}`));
  const answer = result && loweringAnswer(context, result, `${path}.return`);
  const countFor = (counted: Spec | undefined, raws: Raw[]): Raw | undefined => {
    const index = counterOf(counted);
    return index === undefined ? undefined : (lifts[index]!(raws[index]!) as Raw);
  };
  return {
    spec,
    machine,
    adapt:
      (run) =>
      (...raws) => {
        const value = run(...lifts.map((lift, index) => lift(raws[index]!, countFor(parameters[index], raws))));
        return answer?.(value, countFor(result, raws));
      },
  };
}

function loweringOutput({ how, codec }: Spec & { codec: Codec }, path: string): Lower<Allocation> {
  const { size, align } = codec;
  if (how === "out") return (call) => call.allocate(size, align);
  const put = putting(codec, path);
  return (call, value) => {
    const temporary = call.allocate(size, align);
    put(call, temporary, value);
    return temporary;
  };
}

function lowering(context: Context, spec: Spec, isVariadic: boolean, path: string): Step["lower"] {
  if (spec.how === "func") return loweringFunction(context, spec, () => callbackTypeOf(context, spec, path), path);
  if (spec.how === "ref") return loweringRef(context, spec, path);
  if (spec.how === "pointer") return loweringPointer(context, spec, true, path);
  if (spec.how !== "value") return loweringOutput(spec, path);
  const lower = loweringValue(spec.codec, path);
  // It travels as a double, which nothing else would round.
  return isVariadic && wordOf(spec.codec) === "Float32"
    ? (call, value) => Math.fround(lower(call, value) as number)
    : lower;
}

function counting(spec: Spec): Step["count"] {
  if (spec.how !== "inOut") return (raw) => raw as Raw;
  return (temporary) => {
    const { store } = temporary as Allocation;
    store.open(store.size, "");
    return getWord(wordOf(spec.codec)!, store.view, store.base);
  };
}

function testing(ok: (result: unknown) => unknown, path: string): Steps["succeeded"] {
  return (result) => {
    const verdict = ok(result);
    // C returns 0 for success, so that taking any truthy value for it would invert the meaning.
    if (typeof verdict === "boolean") return verdict;
    throw new MemoryError("invalid-value", expected("ok to return true or false, as in `code === 0`", verdict), path);
  };
}

export function stepsOf(context: Context, name: string, spec: FuncSpec): Steps {
  const { result, ok, symbol = name, variadicFrom = Infinity } = spec;
  const machine = machineSignatureOf(context, spec, name);
  let argumentCount = 0;
  const parameters = spec.parameters.map((parameter, index): Step => {
    const { how } = parameter;
    const path = `${name}.${index}`;
    return {
      path,
      argument: how === "out" ? undefined : argumentCount++,
      lends: how === "ref" || how === "pointer",
      counter: counterOf(parameter),
      lower: lowering(context, parameter, index >= variadicFrom, path),
      take: how === "out" || how === "inOut" ? taking(parameter.codec, path) : undefined,
      count: counting(parameter),
    };
  });
  return {
    context,
    parameters,
    target: context.host.link(symbol, machine, name),
    result: result && { lift: lifting(context, result, `${name}.return`), counter: counterOf(result) },
    succeeded: ok && testing(ok, name),
  };
}
