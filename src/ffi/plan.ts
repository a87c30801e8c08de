// A plan is what a signature does, as data: a list of steps, each of which calls a function with the values of earlier
// ones. It is the only place that says in which order things happen. This file runs one, and writes one out as code.
import { compile, HOT_VALUES } from "../internals.js";
import type { Context } from "./context.js";
import type { Frame } from "./frame.js";
import { enter, leave } from "./running.js";

declare const holds: unique symbol;

/** The number of a value: 0 for the frame, then one for each input, and then one for each step. */
export type Slot<Value = unknown> = number & { readonly [holds]: Value };

export const FRAME = 0 as Slot<Frame>;

type Operands<Values extends unknown[]> = {
  [K in keyof Values]: Slot<Values[K]> | (undefined extends Values[K] ? undefined : never);
};

export type Runner = (...inputs: unknown[]) => unknown;

interface Step {
  readonly run: Runner;
  readonly operands: readonly (Slot | undefined)[];
  /** If this value is false, the step gives `undefined`. */
  readonly onlyIf: Slot<boolean> | undefined;
}

export class Plan {
  readonly steps: Step[] = [];
  /** What the whole gives. */
  result: Slot | undefined;

  constructor(
    readonly context: Context,
    readonly inputs: number,
  ) {}

  input<Value = unknown>(index: number): Slot<Value> {
    return (index + 1) as Slot<Value>;
  }

  step<Values extends unknown[], Result>(
    run: (...values: Values) => Result,
    ...operands: Operands<Values>
  ): Slot<Result> {
    return this.stepIf(undefined, run, ...operands) as Slot<Result>;
  }

  stepIf<Values extends unknown[], Result>(
    onlyIf: Slot<boolean> | undefined,
    run: (...values: Values) => Result,
    ...operands: Operands<Values>
  ): Slot<Result | undefined> {
    return (this.inputs + this.steps.push({ run: run as Runner, operands, onlyIf })) as Slot<Result>;
  }

  get needsFrame(): boolean {
    return this.steps.some(({ operands }) => operands.includes(FRAME));
  }
}

/** Runs the steps that `values` has no result for yet, up to the step `end`. */
export function advance({ inputs, steps }: Plan, values: unknown[], end = steps.length): void {
  for (let index = values.length - inputs - 1; index < end; index++) {
    const { run, operands, onlyIf } = steps[index]!;
    const isSkipped = onlyIf !== undefined && !values[onlyIf];
    values.push(isSkipped ? undefined : run(...operands.map((slot) => (slot === undefined ? slot : values[slot]))));
  }
}

export function startingValues(plan: Plan, frame: Frame | undefined, inputs: readonly unknown[]): unknown[] {
  const values: unknown[] = [frame];
  for (let index = 0; index < plan.inputs; index++) values.push(inputs[index]);
  return values;
}

function interpreted(plan: Plan): Runner {
  function run(frame: Frame | undefined, inputs: unknown[]): unknown {
    const values = startingValues(plan, frame, inputs);
    advance(plan, values);
    return plan.result && values[plan.result];
  }
  if (!plan.needsFrame) return (...inputs) => run(undefined, inputs);
  return (...inputs) => {
    const frame = enter(plan.context);
    try {
      return run(frame, inputs);
    } catch (error) {
      frame.errors ??= [error];
    } finally {
      frame.isLeft = true;
      leave(frame);
    }
  };
}

/** The same as code of its own, which an engine can inline. It checks nothing itself: it only calls the steps. */
function sourceOf(plan: Plan, name: (value: unknown) => string): string {
  const { context, inputs, steps, result } = plan;
  const valueAt = (slot: number | undefined): string => (slot === undefined ? "undefined" : `v${slot}`);
  const statements = steps.map(({ run, operands, onlyIf }, index) => {
    const call = `${name(run)}(${operands.map(valueAt).join()})`;
    return `const v${inputs + 1 + index} = ${onlyIf ? `v${onlyIf} ? ${call} : undefined` : call};`;
  });
  const body = `${statements.join("\n")} return ${valueAt(result)};`;
  const framed = `const v0 = ${name(enter)}(${name(context)});
    try { ${body} } catch (error) { v0.errors ??= [error]; } finally { v0.isLeft = true; ${name(leave)}(v0); }`;
  return `(${Array.from({ length: inputs }, (_, index) => `v${index + 1}`).join()}) => { ${plan.needsFrame ? framed : body} }`;
}

let generated = 0;

/** Runs a plan that is made at its first use, and gets code of its own once it is hot. */
export class Runnable {
  run: Runner;

  constructor(makePlan: () => Plan) {
    this.run = (...inputs) => {
      this.#start(makePlan());
      return this.run(...inputs);
    };
  }

  #start(plan: Plan): void {
    const cold = interpreted(plan);
    let runs = 0;
    this.run = (...inputs) => {
      // The number gives it code of its own, which the engine specializes for these steps.
      if (++runs === HOT_VALUES)
        this.run =
          compile<Runner>((code) => `/* ${generated++} */ ${sourceOf(plan, (value) => code.constant(value))}`) ?? cold;
      return cold(...inputs);
    };
  }
}
