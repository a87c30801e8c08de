// The variables of one random program, and the checks that follow each of its steps.
import assert from "node:assert";
import { MemoryError } from "maybe-uninit";
import { CallError } from "maybe-uninit/ffi";
import type { Random } from "../../support/random.js";
import type { Binding } from "./binding.js";
import type { Call } from "./call.js";
import type { Form } from "./ledger.js";
import { Model, type Thing } from "./model.js";

/** A way to name an object: its owner, a borrowed one, or a pointer into it. */
export interface Reference {
  thing: Thing;
  form: Form;
  isOwner: boolean;
  value;
}

/** A place of an arena, or a `lib.callback`. C knows it by its token. */
export interface Lasting {
  token: number;
  value;
  hasEnded: boolean;
}

/** What a callback throws on purpose. */
export class Planned extends Error {}

const isPlanned = (error: unknown): boolean =>
  error instanceof AggregateError
    ? error.errors.every(isPlanned)
    : error instanceof Planned || error instanceof CallError;

const DEEPEST = 3;

export class Scene {
  readonly model = new Model();
  readonly references: Reference[] = [];
  readonly callbacks: Lasting[] = [];
  places: Lasting[] = [];
  heap;
  /** The calls that wait at the gate. */
  readonly pending: Call[] = [];
  isSettling = false;
  readonly trace: string[] = [];
  /** The first, which a callback's caller might otherwise swallow. */
  failure: unknown;
  depth = 0;
  /** While a destructor runs, others may be due, so the model knows only what must not be destroyed. */
  destructors = 0;
  /** Callbacks do nothing while the model cannot tell whether a call has been accepted. */
  isMuted = false;
  #tokens = 1000;
  #ids = 0;

  constructor(
    readonly random: Random,
    readonly binding: Binding,
    readonly tally: Record<string, number>,
    readonly takeStep: (scene: Scene) => void,
  ) {
    this.heap = binding.lib.arena();
  }

  newToken = () => ++this.#tokens;
  newId = () => ++this.#ids;

  log(event: string, details = ""): void {
    this.tally[event] = (this.tally[event] ?? 0) + 1;
    this.trace.push(`${"  ".repeat(this.depth)}${event} ${details}`);
  }

  /** Mostly one that is live. */
  pickReference(fits: (reference: Reference) => boolean = () => true): Reference | undefined {
    const all = this.references.filter(fits);
    const choices = this.random.chance(93) ? all.filter(({ thing }) => !thing.hasEnded) : all;
    return choices.length ? this.random.pick(choices) : undefined;
  }

  /** JavaScript runs beside the call that was let through only in that call's callbacks, which may use what it does. */
  isLocked(what: Thing | Lasting | undefined): boolean {
    return !!what && this.pending.some((call) => call.uses(what));
  }

  /** Runs the program's own part of a callback or a getter. */
  guard(action: () => void): void {
    try {
      if (!this.failure) action();
    } catch (error) {
      this.failure ??= error;
    }
  }

  /** Takes a few steps from inside a call. */
  meddle(where: string): void {
    if (this.isMuted || this.depth >= DEEPEST) return;
    this.log(`in ${where}`);
    this.depth++;
    this.guard(() => this.random.list(1, 3, () => this.takeStep(this)));
    this.depth--;
  }

  maybeThrow(): void {
    if (this.isMuted || !this.random.oneIn(12)) return;
    this.log("a callback throws");
    throw new Planned();
  }

  /** A function for C to keep. It runs when its holder is used or destroyed. */
  hookFor(token: number) {
    return (given: number) => {
      this.guard(() => assert.equal(given, token, "C reached another function than it was given"));
      // Several pending calls may reach it, or none that is known. It would then belong to no call.
      if (this.isSettling && this.depth === 0 && !this.binding.books.is_in_destructor()) return;
      this.destructors++;
      if (this.random.chance(30)) this.meddle("a kept function");
      this.destructors--;
      this.maybeThrow();
    };
  }

  /** Gives the kind of a refusal, and lets nothing pass but that, a callback's own error and C's failure. */
  refusalIn(error: unknown): string | undefined {
    if (error instanceof MemoryError) return error.kind;
    if (error === undefined || isPlanned(error)) return undefined;
    throw error as Error;
  }

  /** Runs something that is never refused. */
  surely(action: () => void): void {
    try {
      action();
    } catch (error) {
      if (!isPlanned(error)) throw error;
    }
  }

  check(): void {
    if (this.failure) throw this.failure as Error;
    const { books } = this.binding;
    assert.equal(books.first_complaint(), null);
    if (this.destructors > 0) return;
    const needed = this.model.needed();
    for (const thing of this.model.things)
      if (needed.has(thing) !== Boolean(books.is_alive(thing.id)))
        assert.fail(`#${thing.id} ${needed.has(thing) ? "was destroyed too early" : "was not destroyed"}`);
  }
}
