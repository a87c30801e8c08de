// Exports that sleep, and so give a promise. C has one stack, on which a sleeper's variables stay. Another call may run on top
// of those if it returns first. So only one call at a time may sleep, and never one inside another.
import { MemoryError } from "../../internals.js";
import { Frame, freeTemporaries, letGoOfAll } from "../frame.js";
import type { RawFunction } from "../machine.js";
import { runningFrame } from "../running.js";
import { Turns } from "../turns.js";
import { isAsleep } from "./abi.js";
import { type Asyncify, asyncifyIn, isOccupied, keepingAwake, promising } from "./asyncify.js";
import type { ModuleExports } from "./exports.js";
import { stackOf } from "./stack.js";

const ignore = (): void => {};

/** Takes all that a call owns, and gives what frees it. */
function takeOver(frame: Frame): () => void {
  const heir = new Frame(frame.context, frame.lasting);
  heir.used = heir.temporaries.push(...frame.temporaries.splice(0, frame.used));
  heir.held.push(...frame.held.splice(0));
  frame.used = 0;
  return () => {
    freeTemporaries(heir);
    letGoOfAll(heir);
  };
}

/** The sleepers of one module. */
export class Sleeping {
  readonly #asyncify: Asyncify | undefined;
  readonly #turns: Turns;
  #hasSleeper = false;

  constructor(exports: ModuleExports) {
    this.#asyncify = asyncifyIn(exports.runtimeMember("Asyncify"));
    // A module that shows no stack may have none, and whoever made its exports wait has to know.
    this.#turns = new Turns(() => (exports.isEmscripten || stackOf(exports) ? 1 : Infinity));
  }

  /** Makes a function give a promise if it sleeps, or keeps it from sleeping where that would go wrong. */
  watching(target: RawFunction, isExport: boolean, path: string): RawFunction {
    const asyncify = this.#asyncify;
    if (!asyncify) return target;
    const maySleep = promising(asyncify, target) as RawFunction;
    const reason = isExport
      ? "while another call sleeps or runs; bind it with lib.bindAsync"
      : "which only an export can; bind one with lib.bindAsync";
    const wake = (): void => void (this.#hasSleeper = false);
    return (...args) => {
      const isInCallback = runningFrame().outer !== undefined;
      if (!isExport || isInCallback || this.#hasSleeper || isOccupied(asyncify))
        return keepingAwake(asyncify, reason, path, () => target(...args));
      const returned = maySleep(...args);
      if (isAsleep(returned)) {
        this.#hasSleeper = true;
        returned.then(wake, wake);
      }
      return returned;
    };
  }

  /** Runs `begin` once it may sleep. That gives a promise if it does, and the next waits for that. */
  inTurn(begin: () => Promise<unknown> | undefined): void {
    if (runningFrame()) return void Promise.resolve().then(() => this.inTurn(begin));
    this.#turns.take(() => {
      const asleep = begin();
      if (asleep) void asleep.finally(() => this.#turns.done());
      else this.#turns.done();
    });
  }

  /** For a call that cannot wait. C cannot be stopped, so all that it was given lasts until it has returned. */
  refusing(target: RawFunction, path: string): RawFunction {
    return (...args) => {
      const returned = target(...args);
      if (!isAsleep(returned)) return returned;
      // Its caller gets the refusal, and nothing after that.
      const ended = returned.then(ignore, ignore).then(takeOver(runningFrame()));
      this.#turns.take(() => void ended.finally(() => this.#turns.done()));
      throw new MemoryError("invalid-layout", "this function sleeps; bind it with lib.bindAsync", path);
    };
  }
}
