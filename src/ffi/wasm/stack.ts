// C keeps its stack in the module's memory, and moves a pointer along it. A trap or an exception skips the code that moves
// that back, and after some of those the stack runs into C's globals.
import type { RawFunction } from "../machine.js";
import { isAsleep } from "./abi.js";
import type { ModuleExports } from "./exports.js";
import { readerOf } from "./modules.js";

interface Stack {
  readonly save: () => unknown;
  readonly restore: (pointer: unknown) => unknown;
}

/** Emscripten's names, new and old. */
const ACCESSORS = [
  ["emscripten_stack_get_current", "_emscripten_stack_restore"],
  ["stackSave", "stackRestore"],
] as const;

function findStack(exports: ModuleExports): Stack | undefined {
  for (const names of ACCESSORS) {
    const [save, restore] = names.map((name) => exports.function(name) ?? exports.runtimeMethod(name));
    if (save && restore) return { save, restore };
  }
  const global = exports.global("__stack_pointer");
  return global && { save: readerOf(global), restore: (pointer) => (global.value = pointer) };
}

const stacks = /* @__PURE__ */ new WeakMap<ModuleExports, Stack | undefined>();

export function stackOf(exports: ModuleExports): Stack | undefined {
  if (!stacks.has(exports)) stacks.set(exports, findStack(exports));
  return stacks.get(exports);
}

/**
 * Puts the pointer back after a call that did not return, where the module exports a way. A call that sleeps still needs its
 * part of the stack, so that waits until its promise is rejected.
 */
export function restoringStack(exports: ModuleExports, target: RawFunction): RawFunction {
  const { save, restore } = stackOf(exports) ?? {};
  if (!save || !restore) return target;
  const restoreOnRejection = (asleep: Promise<unknown>, pointer: unknown): void =>
    void asleep.catch(() => restore(pointer));
  return (...args) => {
    const pointer = save();
    try {
      const returned = target(...args);
      if (isAsleep(returned)) restoreOnRejection(returned, pointer);
      return returned;
    } catch (error) {
      restore(pointer);
      throw error;
    }
  };
}
