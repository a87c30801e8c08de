import fc from "fast-check";

/** A seeded source of choices, for generators that are easier to write as plain code. */
export function seeded(seed: number) {
  const [stream] = fc.sample(fc.infiniteStream(fc.noBias(fc.nat())), { seed, numRuns: 1 });
  const below = (limit: number) => stream.next().value % limit;
  return {
    below,
    chance: (percent: number) => below(100) < percent,
    pick: <T>(items: readonly T[]) => items[below(items.length)],
  };
}

export type Random = ReturnType<typeof seeded>;
