import { expect, onTestFinished } from "vitest";
import { standIn } from "./stand-in.js";

/** The test fails if it ends with a block that was not freed. */
export function fakeModule(functions?) {
  const module = standIn(functions);
  onTestFinished(() => expect([...module.c.live]).toEqual([]));
  return module;
}

/** One function of a new module. `body` gets the module, and then C's arguments. `calls` lists those. */
export function bound(signature, body?) {
  const calls = [];
  const module = fakeModule((c) => ({
    f(...args) {
      calls.push(args);
      return body?.(c, ...args);
    },
  }));
  return { ...module, calls, f: module.lib.bind({ f: signature }).f };
}
