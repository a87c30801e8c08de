import fc from "fast-check";

/** Set ORACLE_SEED to try other cases than CI does. */
export const SEED = Number(process.env.ORACLE_SEED ?? 1);

/** Seeded choices, for generators whose next choice depends on what the earlier ones did. */
export class Dice {
  readonly #rolls = fc.sample(fc.noBias(fc.infiniteStream(fc.noBias(fc.nat()))), { seed: SEED, numRuns: 1 })[0];

  below(limit: number): number {
    return this.#rolls.next().value % limit;
  }

  between(min: number, max: number): number {
    return min + this.below(max - min + 1);
  }

  oneIn(odds: number): boolean {
    return this.below(odds) === 0;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }

  list<T>(min: number, max: number, make: (index: number) => T): T[] {
    return Array.from({ length: this.between(min, max) }, (_, index) => make(index));
  }

  /** An integer of that width, often at or near one of its ends, where niches and sign bits are. */
  integer(bits: number, signed: boolean): bigint {
    const near = BigInt(this.between(-3, 3));
    let wide = 0n;
    for (let filled = 0; filled < bits; filled += 16) wide = (wide << 16n) | BigInt(this.below(2 ** 16));
    const value = this.pick([near, (1n << BigInt(bits - 1)) + near, wide, wide]);
    return signed ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value);
  }
}
