import { expect, onTestFinished } from "vitest";
import { lastFailure } from "../../src/fast-paths/compile.js";
import { HOT_VALUES } from "../../src/fast-paths/routines.js";
import { refusal } from "../support/refusal.js";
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

/** Expects a refusal from before C was entered. */
export function refused({ f, calls }, ...args) {
  const before = calls.length;
  const { kind, path } = refusal(() => f(...args));
  expect(calls).toHaveLength(before);
  return `${kind} at ${path}`;
}

/** Runs a test at a function's first calls, and once it has generated code. The second of each pair takes a good call. */
export const COLD_AND_HOT = [
  ["cold", () => {}],
  [
    "hot",
    (call: () => unknown) => {
      for (let round = 0; round <= HOT_VALUES; round++) call();
      expect(lastFailure).toBe(undefined);
    },
  ],
] as const;
