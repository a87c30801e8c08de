// Runs the steps of a call in order. Once a function is hot, the same order is written out as code of its own, which an
// engine can inline. That code checks nothing itself: it only calls the steps.
import { type Allocation, compile, HOT_VALUES } from "../internals.js";
import { Call } from "./call.js";
import type { Raw } from "./machine.js";
import type { Steps } from "./steps.js";

type Runner = (...args: unknown[]) => unknown;

/** The numbers of the parameters, with the counted ones last, since they need their counts. */
const loweringOrder = ({ parameters }: Steps): number[] =>
  [...parameters.keys()].sort(
    (a, b) => +(parameters[a]!.counter !== undefined) - +(parameters[b]!.counter !== undefined),
  );

function interpreted(steps: Steps): Runner {
  const { context, parameters, target, result, succeeded } = steps;
  const order = loweringOrder(steps);
  const hasOutputs = parameters.some(({ take }) => take);

  function run(call: Call, args: unknown[]): unknown {
    const held: (Raw | Allocation)[] = [];
    const countFrom = (counter: number | undefined): Raw | undefined =>
      counter === undefined ? undefined : parameters[counter]!.count(held[counter]!);
    for (const { lends, argument, path } of parameters) {
      const value = lends && args[argument!];
      if (ArrayBuffer.isView(value)) call.loans.note(value, path);
    }
    for (const index of order) {
      const { lower, argument, counter } = parameters[index]!;
      held[index] = lower(call, argument === undefined ? undefined : args[argument], countFrom(counter));
    }
    call.verify();
    const raw = target(
      ...parameters.map(({ take }, index) => (take ? (held[index] as Allocation).address : (held[index] as Raw))),
    );
    call.returned();
    const value = result?.lift(raw!, countFrom(result.counter));
    if (!hasOutputs) return value;
    const ok = succeeded?.(value) ?? true;
    const values = result ? [value] : [];
    for (const [index, { take }] of parameters.entries())
      if (take) values.push(ok ? take(call, held[index] as Allocation) : undefined);
    return values;
  }

  return (...args) => {
    const call = new Call(context);
    let value;
    try {
      value = run(call, args);
    } catch (error) {
      call.fail(error);
    }
    call.leave();
    return value;
  };
}

function sourceOf(steps: Steps, name: (value: unknown) => string): string {
  const { context, parameters, target, result, succeeded } = steps;
  const countFrom = (counter: number | undefined): string =>
    counter === undefined ? "undefined" : `${name(parameters[counter]!.count)}(held${counter})`;
  const notes = parameters.map(({ lends, argument, path }) =>
    lends ? `if (ArrayBuffer.isView(arg${argument})) call.loans.note(arg${argument}, ${name(path)});` : "",
  );
  const lowerings = loweringOrder(steps).map((index) => {
    const { lower, argument, counter } = parameters[index]!;
    return `const held${index} = ${name(lower)}(call, ${argument === undefined ? "undefined" : `arg${argument}`}, ${countFrom(counter)});`;
  });
  const outputs = parameters.flatMap(({ take }, index) =>
    take ? [`ok ? ${name(take)}(call, held${index}) : undefined`] : [],
  );
  const gathering = `const ok = ${succeeded ? `${name(succeeded)}(value)` : true};
    value = [${[...(result ? ["value"] : []), ...outputs].join()}];`;
  return `(${parameters.flatMap(({ argument }) => (argument === undefined ? [] : [`arg${argument}`])).join()}) => {
    const call = new ${name(Call)}(${name(context)});
    let value;
    try {
      ${notes.join("")}
      ${lowerings.join("")}
      call.verify();
      const raw = ${name(target)}(${parameters.map(({ take }, index) => `held${index}${take ? ".address" : ""}`).join()});
      call.returned();
      ${result ? `value = ${name(result.lift)}(raw, ${countFrom(result.counter)});` : ""}
      ${outputs.length ? gathering : ""}
    } catch (error) {
      call.fail(error);
    }
    call.leave();
    return value;
  }`;
}

let generated = 0;

/** A function that works out its steps at its first call. */
export function boundFunction(prepare: () => Steps): Runner {
  let run: Runner = (...args) => {
    const steps = prepare();
    const plain = interpreted(steps);
    let calls = 0;
    run = (...args) => {
      // The number gives it code of its own, which the engine specializes for these steps.
      if (++calls === HOT_VALUES)
        run =
          compile<Runner>((code) => `/* ${generated++} */ ${sourceOf(steps, (value) => code.constant(value))}`) ??
          plain;
      return plain(...args);
    };
    return run(...args);
  };
  return (...args) => run(...args);
}
