// The steps of a call after C has returned.
import type { NumberType, Temporary } from "../internals.js";
import { planCount } from "./counts.js";
import { isNotNull, testing, throwing } from "./failure.js";
import { returned } from "./frame.js";
import { getWord, type MachineType, type Raw, unsignedWord, wordOf } from "./machine.js";
import { keepInMade } from "./objects/keeping.js";
import { receivingConstructed, receivingObject } from "./objects/receive.js";
import type { Parameter } from "./plan-arguments.js";
import { FRAME, type Plan, type Slot } from "./plan.js";
import { receiving, receivingOutput } from "./receive.js";
import type { Count } from "./send/sender.js";
import { type FuncSpec, holderOf, isOutput, type ResultSpec, type Spec, subjectOf, type ValueSpec } from "./specs.js";

export interface MadeCall {
  readonly name: string;
  readonly spec: FuncSpec;
  readonly parameters: readonly Parameter[];
  /** What the host gave, and its type. */
  readonly raw: Slot<Raw>;
  readonly type: MachineType | undefined;
  readonly errno: Slot<number | undefined> | undefined;
}

const gather = (...values: unknown[]): unknown[] => values;
const readingWord = (word: NumberType) => (source: Temporary) => getWord(word, source.view, source.start);

class Results {
  /** By a parameter's number, or by `"return"`. Each is received when first needed, so that a holder precedes what it holds. */
  readonly #received = new Map<string, Slot>();
  /** If this is false, the outputs are not read. */
  succeeded: Slot<boolean> | undefined;

  constructor(
    readonly plan: Plan,
    readonly call: MadeCall,
  ) {}

  /** An output counts by what C left in it. */
  #countOf(counted: Spec): Slot<Count> | undefined {
    return planCount(this.plan, counted, (index) => {
      const { spec, number, temporary } = this.call.parameters[index]!;
      return temporary
        ? this.plan.step(readingWord(wordOf((subjectOf(spec) as ValueSpec).codec)!), temporary)
        : number!;
    });
  }

  #holderOf(spec: Spec): Slot | undefined {
    const by = holderOf(spec);
    return by === undefined ? undefined : this.valueOf(by);
  }

  #fromRaw(spec: ResultSpec, raw: Slot<Raw>, onlyIf: Slot<boolean> | undefined, path: string): Slot {
    const { plan } = this;
    const holder = this.#holderOf(spec);
    return spec.how === "object"
      ? plan.stepIf(onlyIf, receivingObject(plan.context, spec, this.call.name, path), FRAME, raw, holder)
      : plan.stepIf(onlyIf, receiving(plan.context, spec, path), raw, this.#countOf(spec), holder);
  }

  #ofParameter({ spec, path, argument, temporary, bytes }: Parameter): Slot {
    if (!isOutput(spec)) return argument!;
    const { plan, succeeded } = this;
    const { context } = plan;
    const { target } = spec;
    if (target.how === "value")
      return plan.stepIf(succeeded, receivingOutput(context, target.codec, path), temporary!, this.#holderOf(target));
    if (target.how === "object" && bytes)
      return plan.stepIf(
        succeeded,
        receivingConstructed(context, target, this.call.name, path),
        FRAME,
        bytes,
        this.#holderOf(target),
      );
    return this.#fromRaw(
      target,
      plan.step(readingWord(unsignedWord(context.host.pointerSize)), temporary!),
      succeeded,
      path,
    );
  }

  valueOf(key: string): Slot {
    const { name, spec, parameters, raw } = this.call;
    if (!this.#received.has(key)) {
      const value =
        key === "return"
          ? this.#fromRaw(spec.result!, raw, undefined, `${name}.return`)
          : this.#ofParameter(parameters[Number(key)]!);
      this.#received.set(key, value);
    }
    return this.#received.get(key)!;
  }
}

function planFailure(plan: Plan, results: Results): void {
  const { name, spec, parameters, raw, type, errno } = results.call;
  const { result, ok, throws } = spec;
  if (!throws && !(ok && parameters.some(({ spec }) => isOutput(spec)))) return;
  const value = ok && result && results.valueOf("return");
  const succeeded = ok ? plan.step(testing(ok, name), value) : plan.step(isNotNull, raw);
  if (throws) plan.step(throwing(plan.context, name, throws, type!), succeeded, raw, value, errno);
  else results.succeeded = succeeded;
}

/** Gives what the call returns. */
export function planResults(plan: Plan, call: MadeCall): Slot | undefined {
  const { spec, parameters } = call;
  const results = new Results(plan, call);
  plan.step(returned, FRAME);
  planFailure(plan, results);
  const outputs = [...parameters.keys()].filter((index) => isOutput(parameters[index]!.spec)).map(String);
  const given = [...(spec.result ? ["return"] : []), ...outputs];
  // Objects first, so that none is lost, and none lacks what it keeps, if another value turns out invalid.
  for (const key of given)
    if (subjectOf(key === "return" ? spec.result! : parameters[Number(key)]!.spec).how === "object")
      results.valueOf(key);
  for (const parameter of parameters) {
    const by = holderOf(parameter.spec);
    if (parameter.frame !== FRAME && given.includes(by!))
      plan.step(keepInMade, FRAME, parameter.frame, results.valueOf(by!));
  }
  const all = given.map((key) => results.valueOf(key));
  if (outputs.length === 0) return all[0];
  const values = spec.throws ? all.slice(1) : all;
  return spec.throws && values.length === 1 ? values[0] : plan.step(gather, ...values);
}
