// Makes the random calls. It needs no test runner, so that it runs on other platforms too.
import { inspect, isDeepStrictEqual } from "node:util";
import { i32, MemoryError, u64 } from "maybe-uninit";
import { func } from "maybe-uninit/ffi";
import type { AbiName } from "../shapes.js";
import { type Case, reportOf, type Sample, signatureOf, sourceOf } from "./random-signatures.js";

export interface Verdict {
  right: number;
  /** Each with its C source. */
  wrong: string[];
  /** The reason of each. */
  refused: string[];
}

/** The arguments of a call. From what that gave, `conclude` tells what each side got, and what it should have. */
export function prepare({ parameters, result }: Case, takeReport: () => bigint[]) {
  const expected = { inC: [], here: [] };
  const here = [];
  const args = parameters.flatMap((parameter) => {
    if (parameter.how === "out") return [];
    const sent = parameter.how === "callback" ? parameter.answer : parameter.sent;
    if (sent) expected.inC.push(reportOf(sent));
    if (parameter.how !== "callback") return [sent.value];
    expected.here.push(...parameter.given.map((sample) => reportOf(sample)));
    return [
      (...values) => {
        here.push(...parameter.given.map((sample, index) => reportOf(sample, values[index])));
        return sent?.value;
      },
    ];
  });
  const outputs = parameters.flatMap((parameter) => ("returned" in parameter ? [parameter.returned] : []));
  const returned: Sample[] = result ? [result, ...outputs] : outputs;
  function conclude(given) {
    const values = outputs.length ? given : [given];
    expected.here.push(...returned.map((sample) => reportOf(sample)));
    here.push(...returned.map((sample, index) => reportOf(sample, values[index])));
    return [
      { inC: takeReport(), here },
      { inC: expected.inC.flat(), here: expected.here },
    ];
  }
  return { args, conclude };
}

function exchange(call, each: Case, takeReport: () => bigint[]) {
  const { args, conclude } = prepare(each, takeReport);
  return conclude(call(...args));
}

/** Calls until the function, its callbacks and its layouts have generated code. */
function heat(call, { parameters }: Case, rounds: number, forgetReport: () => void) {
  const args = parameters.flatMap((parameter) =>
    parameter.how === "out"
      ? []
      : [parameter.how === "callback" ? () => parameter.answer?.value : parameter.sent.value],
  );
  for (let round = 0; round < rounds; round++) {
    call(...args);
    forgetReport();
  }
}

/** Calls each case cold, and again after `rounds` calls. */
export function trial(library, cases: Case[], abi: AbiName, rounds: number): Verdict {
  const { seen_at, take_count } = library.bind({ seen_at: func([i32], u64), take_count: func([], i32) });
  const takeReport = () => Array.from({ length: take_count() }, (_, index) => seen_at(index));
  const verdict: Verdict = { right: 0, wrong: [], refused: [] };
  for (const each of cases) {
    const { [each.name]: call } = library.bind({ [each.name]: signatureOf(each, abi) });
    const fail = (details: object) =>
      verdict.wrong.push(`${sourceOf([each]).split("return taken; }")[1]}\n${inspect(details, { depth: 4 })}`);
    try {
      const [cold, expected] = exchange(call, each, takeReport);
      heat(call, each, rounds, take_count);
      const [hot] = exchange(call, each, takeReport);
      if (isDeepStrictEqual([cold, hot], [expected, expected])) verdict.right++;
      else fail({ expected, cold, hot });
    } catch (error) {
      const isRefusal =
        error instanceof MemoryError && error.kind === "invalid-layout" && error.path.startsWith(`${each.name}.`);
      // A refusal comes before C runs.
      if (takeReport().length > 0 || !isRefusal) fail({ error });
      else verdict.refused.push(error.message.replace(/^.*?: |( cannot be passed|;).*/g, ""));
    }
  }
  return verdict;
}
