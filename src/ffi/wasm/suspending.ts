// Exports that suspend: by Emscripten's Asyncify, which unwinds C's stack and returns early, or by giving a promise.
import type { ModuleExports } from "./exports.js";

type Callable = (...args: never[]) => unknown;

interface Asyncify {
  /** Set while a call is suspended. */
  readonly currData: unknown;
  whenDone(): Promise<unknown>;
}

/** The early return of a call that Asyncify has suspended holds no result. This gives a promise of the real one instead. */
function promising(asyncify: Asyncify, target: Callable): Callable {
  return (...args) => {
    const before = asyncify.currData;
    const returned = target(...args);
    return asyncify.currData === before ? returned : asyncify.whenDone();
  };
}

/** By module, the end of the last call that is suspended or waits its turn. */
const lastCalls = /* @__PURE__ */ new WeakMap<object, Promise<unknown>>();

/** A module has one stack. Of two suspended calls, the first to go on would overwrite the other's variables. */
function takingTurns(module: object, target: Callable): Callable {
  return (...args) => {
    const returned = lastCalls.get(module)?.then(() => target(...args)) ?? target(...args);
    if (!(returned instanceof Promise)) return returned;
    const forget = (): unknown => lastCalls.get(module) === ended && lastCalls.delete(module);
    const ended: Promise<unknown> = returned.then(forget, forget);
    lastCalls.set(module, ended);
    return returned as Promise<unknown>;
  };
}

/** An export for `bindAsync`. Where it suspends, it gives a promise. */
export function suspending<F extends Callable>(exports: ModuleExports, module: object, target: F): F {
  if (!exports.isEmscripten) return target;
  const asyncify = exports.runtimeObject("Asyncify") as Partial<Asyncify> | undefined;
  return takingTurns(module, asyncify?.whenDone ? promising(asyncify as Asyncify, target) : target) as F;
}
