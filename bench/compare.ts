import { do_not_optimize, measure } from "mitata";

const WARM_UP_MILLISECONDS = 100;
const ROUNDS = 7;
const NANOSECONDS_PER_ROUND = 12e6;

export interface Contest {
  /** How many records one call handles. */
  readonly items: number;
  /** The first is the baseline. */
  readonly contenders: Readonly<Record<string, () => unknown>>;
  /** Runs a contender once, and throws unless it did the work. */
  readonly verify: (run: () => unknown, name: string) => void;
}

export const median = (values: readonly number[]): number => {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[values.length >> 1]! + sorted[(values.length - 1) >> 1]!) / 2;
};

/** A promise is given back, so that it is waited for. */
const kept = (result: unknown): unknown => (result instanceof Promise ? result : do_not_optimize(result));

/**
 * Nanoseconds for each record. Contenders take turns, and each is set against the baseline of its own round, so that a slow
 * moment on the machine hits them alike.
 */
async function times({ items, contenders }: Contest): Promise<Map<string, number>> {
  const entries = Object.entries(contenders).map(([name, run]) => ({ name, run, medians: [] as number[] }));
  // Long enough for a layout to get hot, and for the engine to finish compiling what that brings.
  for (const { run } of entries)
    for (const until = performance.now() + WARM_UP_MILLISECONDS; performance.now() < until;) await run();
  for (let round = 0; round < ROUNDS; round++) {
    for (const { run, medians } of entries) {
      const options = { min_cpu_time: NANOSECONDS_PER_ROUND, min_samples: 7, batch_threshold: 0, gc: false };
      medians.push((await measure(() => kept(run()), options)).p50);
    }
  }
  const baseline = entries[0]!.medians;
  const ratioOf = (medians: number[]): number => median(medians.map((time, round) => time / baseline[round]!));
  return new Map(entries.map(({ name, medians }) => [name, (ratioOf(medians) * median(baseline)) / items]));
}

/** Prints each contender's median and worst ratio to the baseline, over the shapes that it can handle. */
export async function compare(title: string, contests: readonly Contest[]): Promise<void> {
  const results: Map<string, number>[] = [];
  for (const contest of contests) results.push(await times(contest));
  console.log(`\n${title}`);
  for (const name of new Set(results.flatMap((result) => [...result.keys()]))) {
    const entered = results.filter((result) => result.has(name));
    const ratios = entered.map((result) => result.get(name)! / [...result.values()][0]!);
    const time = median(entered.map((result) => result.get(name)!));
    const cells = [`${time.toFixed(1)} ns`, `${median(ratios).toFixed(2)}×`, `${Math.max(...ratios).toFixed(2)}×`];
    const each = ratios.map((ratio) => ratio.toFixed(1)).join(" ");
    console.log(`  ${name.padEnd(26)}${cells.map((cell) => cell.padStart(11)).join("")}   ${each}`);
  }
}
