// Shows what the function that `outParam` calls is given, and what it leaves. `inspect` tells neither.
import type { OutTarget } from "maybe-uninit";
import { inspect } from "node-inspect-extracted";
import type { Crossing, Range } from "../protocol.js";
import type { Call } from "./call.js";
import type { Place } from "./kinds.js";
import type { Memories } from "./memories.js";
import { startOf } from "./parts.js";
import { rangesOf } from "./ranges.js";
import type { Watch } from "./watch.js";

/** The bytes of one place in one map, while the function has them. */
class Loan {
  readonly #watch: Watch;
  readonly #range: Range;
  readonly #bytes: Uint8Array;
  readonly #presets = new Map<number, number>();
  readonly #changed = new Set<number>();

  constructor(watch: Watch, start: number, bytes: Uint8Array) {
    this.#watch = watch;
    this.#range = [start, start + bytes.length];
    this.#bytes = bytes;
    for (const offset of watch.followed(this.#range)) {
      this.#presets.set(offset, bytes[offset - start]!);
      watch.showForeign(offset, bytes[offset - start]!, "preset");
    }
  }

  refresh(): void {
    for (const [offset, preset] of this.#presets) {
      // A view has no bytes once its memory has grown.
      const value = this.#bytes[offset - this.#range[0]];
      if (value === undefined || (value === preset && !this.#changed.has(offset))) continue;
      this.#changed.add(offset);
      this.#watch.showForeign(offset, value, "unchecked");
    }
  }

  get account(): Crossing["maps"] {
    return this.#presets.size ? [{ id: this.#watch.info.id, given: this.#range, wrote: rangesOf(this.#changed) }] : [];
  }

  end(): void {
    this.#watch.forgetForeign(this.#range);
  }
}

export class OutParams {
  readonly #memories: Memories;
  readonly #cross: (crossing: Crossing) => void;
  readonly #running = new Set<Loan>();
  readonly #loans = new Map<Call, Loan[]>();

  constructor(memories: Memories, cross: (crossing: Crossing) => void) {
    this.#memories = memories;
    this.#cross = cross;
  }

  /** The same call of `outParam`, with a step before and after each run of its function. */
  observed(call: Call): Call {
    const [places, run, ...options] = call.args;
    if (typeof run !== "function") return call;
    let runs = 0;
    const observedRun = (targets: OutTarget | OutTarget[]) => {
      const loans = [targets].flat().flatMap(({ bytes }, index) => {
        const place = [places].flat()[index] as Place;
        return this.#memories.of(place)?.map((watch) => new Loan(watch, startOf(place) ?? 0, bytes)) ?? [];
      });
      this.#loans.set(call, loans);
      const cross = (phase: Crossing["phase"], text: string) =>
        this.#cross({ by: "function", phase, text, maps: loans.flatMap(({ account }) => account) });
      cross("given", runs++ ? "the bytes again, with another pattern" : "the bytes");
      for (const loan of loans) this.#running.add(loan);
      try {
        const result = run(targets);
        this.refresh();
        cross("returned", inspect(result));
        return result;
      } finally {
        this.refresh();
        for (const loan of loans) this.#running.delete(loan);
      }
    };
    return { ...call, args: [places, observedRun, ...options] };
  }

  refresh(): void {
    for (const loan of this.#running) loan.refresh();
  }

  /** Once `outParam` has accepted the bytes or thrown them away, `inspect` tells the truth again. */
  end(call: Call): void {
    for (const loan of this.#loans.get(call) ?? []) loan.end();
    this.#loans.delete(call);
  }
}
