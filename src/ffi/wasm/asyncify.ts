// Emscripten's Asyncify lets C sleep by saving its calls and returning from them. The export then gives a meaningless result,
// and is entered again when C wakes. Only Emscripten's object `Asyncify` tells of either.
import { isRecord, MemoryError } from "../../internals.js";
import type { RawFunction } from "../machine.js";

type Method = (...args: unknown[]) => unknown;

/** Under JSPI, where the engine suspends C, it has only the first two. */
export interface Asyncify {
  /** An import that may sleep calls one of these two. */
  handleSleep: Method;
  handleAsync: Method;
  /** Where the calls of a sleeper are saved. */
  readonly currData?: number | null;
  readonly exportCallStack?: readonly unknown[];
  whenDone?(): Promise<unknown>;
  getDataRewindFunc: (...args: unknown[]) => Method;
}

export const asyncifyIn = (found: unknown): Asyncify | undefined =>
  isRecord(found) && typeof found.handleSleep === "function" ? (found as unknown as Asyncify) : undefined;

/** Whether a call that starts now would lose the saved calls of another, or have JavaScript's own among its own. */
export const isOccupied = ({ currData, exportCallStack }: Asyncify): boolean => !!currData || !!exportCallStack?.length;

/** Runs a call that must not sleep. If it tries, the error passes through C as a trap would, so that C never wakes. */
export function keepingAwake<Result>(asyncify: Asyncify, reason: string, path: string, run: () => Result): Result {
  const { handleSleep, handleAsync } = asyncify;
  asyncify.handleSleep = asyncify.handleAsync = () => {
    throw new MemoryError("invalid-layout", `this function tried to sleep, ${reason}`, path);
  };
  try {
    return run();
  } finally {
    Object.assign(asyncify, { handleSleep, handleAsync });
  }
}

/** Asyncify enters the export again with no arguments, and the engine refuses `undefined` for a 64-bit one. */
function wakingWith(asyncify: Asyncify, args: unknown[], done: Promise<unknown>): Promise<unknown> {
  const { getDataRewindFunc } = asyncify;
  asyncify.getDataRewindFunc = (data) => () => getDataRewindFunc(data)(...args);
  return done.finally(() => (asyncify.getDataRewindFunc = getDataRewindFunc));
}

/** Makes an export give a promise if it goes to sleep, as it does under JSPI. Nothing else may be asleep. */
export const promising =
  (asyncify: Asyncify, target: RawFunction) =>
  (...args: Parameters<RawFunction>): unknown => {
    const returned = target(...args);
    if (!asyncify.currData) return returned;
    const done = asyncify.whenDone!();
    return args.some((arg) => typeof arg === "bigint") ? wakingWith(asyncify, args, done) : done;
  };
