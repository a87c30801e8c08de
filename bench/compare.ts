import { do_not_optimize, measure } from "mitata";

const ROUNDS = 9;
const NANOSECONDS_PER_ROUND = 100e6;

export interface Contest {
  readonly title: string;
  /** How many records one call handles. */
  readonly items: number;
  /** The first is the baseline. */
  readonly contenders: Readonly<Record<string, () => unknown>>;
  /** Runs a contender once, and throws unless it did the work. */
  readonly verify: (run: () => unknown) => void;
}

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1]!;

/** Contenders take turns over several rounds, so that a slow moment on the machine hits them alike. */
export async function compare({ title, items, contenders }: Contest): Promise<void> {
  const entries = Object.entries(contenders).map(([name, run]) => ({ name, run, medians: [] as number[] }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const { run, medians } of entries) {
      const options = { min_cpu_time: NANOSECONDS_PER_ROUND, min_samples: 3, gc: false };
      medians.push((await measure(() => do_not_optimize(run()), options)).p50);
    }
  }
  const baseline = median(entries[0]!.medians);
  console.log(`\n${title}`);
  for (const { name, medians } of entries) {
    const time = median(medians);
    console.log(
      `  ${name.padEnd(28)}${(time / items).toFixed(1).padStart(12)} ns${(time / baseline).toFixed(2).padStart(9)}×`,
    );
  }
}
