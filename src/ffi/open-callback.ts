import type { Holdable } from "../internals.js";
import { planCallback } from "./callback-plan.js";
import type { Context } from "./context.js";
import { machineSignatureOf } from "./machine-signature.js";
import type { Raw, RawFunction } from "./machine.js";
import { Runnable, type Runner } from "./plan.js";
import type { FuncSpec } from "./specs.js";
import { endedAt, type Trampoline } from "./trampolines.js";

/** A function that C can call for as long as anything holds this. */
export class OpenCallback implements Holdable {
  holders = 1;
  readonly trampoline: Trampoline;
  readonly #take: () => Trampoline;
  readonly #ended: RawFunction;
  /** Further pointers to the same function. They last as long as the first, since C may keep one. */
  #others: Trampoline[] | undefined;

  constructor(ended: RawFunction, take: () => Trampoline) {
    this.#ended = ended;
    this.#take = take;
    this.trampoline = take();
  }

  /** A pointer that no pending call is using, so that C's calls of it tell which call they belong to. */
  unshared(): Trampoline {
    const others = (this.#others ??= []);
    const idle = [this.trampoline, ...others].find(({ calls }) => calls.size === 0);
    return idle ?? others[others.push(this.#take()) - 1]!;
  }

  free(): void {
    this.trampoline.giveBack(this.#ended);
    for (const other of this.#others ?? []) other.giveBack(this.#ended);
  }
}

export type Opener = (run: Runner, lasting: boolean) => OpenCallback;

/** Works out once what all the callbacks of a signature share. */
export function opening(context: Context, spec: FuncSpec, path: string): Opener {
  const machine = machineSignatureOf(context.host, spec, path);
  const plan = planCallback(context, spec, path);
  const runnable = new Runnable(() => plan);
  const take = context.host.trampolines(machine, path);
  const ended = endedAt(path);
  return (run, lasting) =>
    new OpenCallback(ended, () => {
      const trampoline = take(lasting);
      trampoline.run = (...raws) => runnable.run(run, ...raws) as Raw | undefined;
      return trampoline;
    });
}
