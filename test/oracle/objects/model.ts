// What the manual promises of objects, in the slowest and plainest way.
import type { Kind } from "./ledger.js";

export class Thing {
  /** For JavaScript. */
  hasEnded = false;
  /** How many running calls use it. */
  users = 0;
  /** What it holds, besides the one that it lives in. */
  readonly keeps = new Set<Thing>();
  /** The places of an arena that it keeps. */
  readonly places: unknown[] = [];

  constructor(
    readonly id: number,
    readonly kind: Kind,
    readonly outer: Thing | undefined,
  ) {}

  get needs(): Thing[] {
    return this.outer ? [this.outer, ...this.keeps] : [...this.keeps];
  }
}

export class Model {
  readonly things: Thing[] = [];

  /** It, and those that would end with it. */
  familyOf(root: Thing): Set<Thing> {
    const family = new Set([root]);
    for (const thing of this.things) if (!thing.hasEnded && family.has(thing.outer)) family.add(thing);
    return family;
  }

  end(root: Thing): void {
    if (!root.hasEnded) for (const thing of this.familyOf(root)) thing.hasEnded = true;
  }

  /** Those that C must still have. It must have destroyed all others. */
  needed(): Set<Thing> {
    const needed = new Set(this.things.filter(({ hasEnded, users }) => !hasEnded || users > 0));
    for (const thing of needed) for (const other of thing.needs) needed.add(other);
    return needed;
  }

  /** Whether nothing stands in the way of giving it to C, in a call that also takes `others`. */
  isFree(root: Thing, others: Thing[]): boolean {
    const family = this.familyOf(root);
    const isHeldBy = (keeper: Thing) =>
      (family.has(keeper) ? [...keeper.keeps] : keeper.needs).some((thing) => family.has(thing));
    return (
      [...family].every((thing) => thing.users === 0 && !others.includes(thing)) && ![...this.needed()].some(isHeldBy)
    );
  }
}
