import fc from "fast-check";

/** A seeded source of choices, for generators whose next choice depends on what the earlier ones did. */
export function seeded(seed: number) {
  const [stream] = fc.sample(fc.infiniteStream(fc.noBias(fc.nat())), { seed, numRuns: 1 });
  const below = (limit: number) => stream!.next().value % limit;
  const between = (min: number, max: number) => min + below(max - min + 1);
  const pick = <T>(items: readonly T[]) => items[below(items.length)]!;

  /** An integer of that width, often at or near one of its ends, where niches and sign bits are. */
  function integer(bits: number, signed: boolean): bigint {
    const near = BigInt(between(-3, 3));
    let wide = 0n;
    for (let filled = 0; filled < bits; filled += 16) wide = (wide << 16n) | BigInt(below(2 ** 16));
    const value = pick([near, (1n << BigInt(bits - 1)) + near, wide, wide]);
    return signed ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value);
  }

  return {
    below,
    between,
    pick,
    integer,
    chance: (percent: number) => below(100) < percent,
    oneIn: (odds: number) => below(odds) === 0,
    list: <T>(min: number, max: number, make: (index: number) => T): T[] =>
      Array.from({ length: between(min, max) }, (_, index) => make(index)),
  };
}

export type Random = ReturnType<typeof seeded>;
