// C keeps its stack in the module's memory, and moves a pointer along it. A trap or an exception skips the code that moves
// that back, and after some of those the stack runs into C's globals.
import type { RawFunction } from "../machine.js";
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

function stackOf(exports: ModuleExports): Stack | undefined {
  for (const names of ACCESSORS) {
    const [save, restore] = names.map((name) => exports.function(name) ?? exports.runtimeMethod(name));
    if (save && restore) return { save, restore };
  }
  const global = exports.global("__stack_pointer");
  return global && { save: readerOf(global), restore: (pointer) => (global.value = pointer) };
}

const stacks = /* @__PURE__ */ new WeakMap<ModuleExports, Stack | undefined>();

/** Puts the pointer back after a call that did not return, where the module exports a way. */
export function restoringStack(exports: ModuleExports, target: RawFunction): RawFunction {
  if (!stacks.has(exports)) stacks.set(exports, stackOf(exports));
  const { save, restore } = stacks.get(exports) ?? {};
  if (!save || !restore) return target;
  return (...args) => {
    const pointer = save();
    try {
      return target(...args);
    } catch (error) {
      restore(pointer);
      throw error;
    }
  };
}
