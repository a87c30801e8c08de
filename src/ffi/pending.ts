// An asynchronous call. It runs the plan of any other call, and waits where that enters C.
import { type Address, type Block, type Holdable, Lock, type Locker, type Reach, throwAll } from "../internals.js";
import { Frame, freeTemporaries, letGoOfAll } from "./frame.js";
import type { Raw } from "./machine.js";
import { KeptPlaces } from "./objects/keeping.js";
import { Life } from "./objects/life.js";
import { OpenCallback } from "./open-callback.js";
import { advance, type Plan, startingValues } from "./plan.js";
import { within } from "./running.js";
import type { Trampoline } from "./trampolines.js";

/** A plan whose first `entry` steps end with the list of what the host takes. Its next step reads C's result. */
export interface AsyncPlan {
  readonly name: string;
  readonly plan: Plan;
  readonly entry: number;
  /** Has the host call C, at once or when it is this call's turn. */
  readonly start: (call: PendingCall) => void;
}

/** A function pointer that is made when the call's turn comes, since more calls may wait than a host has pointers. */
type Later = () => Address;

export class PendingCall implements Locker {
  readonly name: string;
  readonly frame: Frame;
  /** The frames of the arguments that objects will keep. */
  readonly keepings: Frame[] = [];
  /** How many of its callbacks are running. */
  callbacks = 0;
  result: Raw | undefined;
  errno: number | undefined;
  readonly #plan: AsyncPlan;
  readonly #values: unknown[];
  readonly #resolve: (value: unknown) => void;
  readonly #reject: (error: unknown) => void;
  readonly #lives: Life[] = [];
  readonly #blocks: Block[] = [];
  readonly #trampolines: Trampoline[] = [];
  /** The callbacks of which C may be given another pointer than the first. */
  readonly #givenApart = new Set<Holdable>();

  constructor(
    plan: AsyncPlan,
    inputs: readonly unknown[],
    resolve: (value: unknown) => void,
    reject: (error: unknown) => void,
  ) {
    this.name = plan.name;
    this.#plan = plan;
    this.#resolve = resolve;
    this.#reject = reject;
    this.frame = new Frame(plan.plan.context, true);
    this.frame.pending = this;
    this.#values = startingValues(plan.plan, this.frame, inputs);
  }

  get isInCallback(): boolean {
    return this.callbacks > 0;
  }

  start(): void {
    const { plan, entry, start } = this.#plan;
    try {
      within(this.frame, () => advance(plan, this.#values, entry));
      this.#lock();
    } catch (error) {
      return this.fail(error);
    }
    start(this);
  }

  #lock(): void {
    for (const frame of [this.frame, ...this.keepings]) {
      for (const thing of frame.held) if (thing instanceof Life) this.#lives.push(thing);
      this.#lockBlocks(frame.extras?.reached ?? []);
    }
    for (const life of this.#lives) {
      life.lock(this);
      for (const thing of life.held ?? []) if (thing instanceof KeptPlaces) this.#lockBlocks(thing.reached);
    }
  }

  #lockBlocks(reached: readonly Reach[]): void {
    for (const { block, readOnly } of reached) {
      if (!block.owned) continue;
      this.#blocks.push(block);
      Lock.add(block, this, readOnly);
    }
  }

  /** What stands for an address until `arguments` is asked for. */
  later(make: Later): Address {
    return make as unknown as Address;
  }

  /** The same for a `lib.callback`, of which each pending call gets a pointer of its own. */
  pointerTo(open: OpenCallback): Address {
    this.frame.hold(open);
    this.#givenApart.add(open);
    return this.later(() => this.#claim(open.unshared()).address);
  }

  #claim(trampoline: Trampoline): Trampoline {
    trampoline.calls.add(this);
    this.#trampolines.push(trampoline);
    return trampoline;
  }

  /** For the host, once it is this call's turn. */
  arguments(): Raw[] {
    const raws = (this.#values.at(-1) as (Raw | Later)[]).map((raw) => (typeof raw === "function" ? raw() : raw));
    // C can reach the callbacks that the call was given, and those that its objects keep.
    const reached = new Set(
      [this.frame, ...this.keepings].flatMap(({ held }) => held.filter((thing) => !this.#givenApart.has(thing))),
    );
    for (const thing of reached) {
      if (thing instanceof OpenCallback) this.#claim(thing.trampoline);
      else if (thing instanceof Life) for (const kept of thing.held ?? []) reached.add(kept);
    }
    return raws;
  }

  /** Runs one of its callbacks, or C itself on this thread. Callbacks, and temporaries that it needs, then belong to this call. */
  running<Result>(run: () => Result): Result {
    this.callbacks++;
    try {
      return within(this.frame, run);
    } finally {
      this.callbacks--;
    }
  }

  #unlock(): void {
    for (const trampoline of this.#trampolines.splice(0)) trampoline.calls.delete(this);
    for (const block of this.#blocks.splice(0)) Lock.remove(block, this);
    for (const life of this.#lives.splice(0)) life.unlock(this);
  }

  /** For the host, once C has returned. */
  finish(result: Raw | undefined, errno: number | undefined): void {
    const { plan } = this.#plan;
    this.result = result;
    this.errno = errno;
    this.#unlock();
    try {
      within(this.frame, () => advance(plan, this.#values));
    } catch (error) {
      this.frame.errors ??= [error];
    }
    this.#settle(plan.result && this.#values[plan.result]);
  }

  fail(error: unknown): void {
    this.frame.errors ??= [error];
    this.#unlock();
    this.#settle(undefined);
  }

  #settle(value: unknown): void {
    const { frame } = this;
    try {
      frame.extras?.arrays?.end();
      freeTemporaries(frame);
      letGoOfAll(frame);
      throwAll(frame.errors ?? []);
      this.#resolve(value);
    } catch (error) {
      this.#reject(error);
    }
  }
}
