// The calls that JavaScript is running, of any library. They nest, since C may call back.
import { type Address, type Block, type Holdable, throwAll } from "../internals.js";
import type { Context } from "./context.js";
import { Frame, freeTemporaries, letGoOfAll } from "./frame.js";
import type { Raw, RawFunction } from "./machine.js";
import type { PendingCall } from "./pending.js";

let innermost: Frame | undefined;

export function enter(context: Context): Frame {
  const frame = context.spareFrame ?? new Frame(context, false);
  context.spareFrame = frame.outer;
  frame.outer = innermost;
  frame.isLeft = false;
  return (innermost = frame);
}

/** Ends a call, and throws what went wrong. Its frame must say that it is left. */
export function leave(frame: Frame): void {
  if (frame !== innermost || frame.extras !== undefined || frame.outer?.isLeft) endAllThatAreLeft();
  else {
    freeTemporaries(frame);
    innermost = frame.outer;
    if (frame.held.length > 0) letGoOfAll(frame);
  }
  const { context, errors } = frame;
  frame.errors = undefined;
  frame.outer = context.spareFrame;
  context.spareFrame = frame;
  if (errors !== undefined) throwAll(errors);
}

/** Those include any call that a full stack kept from ending itself. */
function endAllThatAreLeft(): void {
  for (let frame; (frame = innermost) !== undefined && frame.isLeft;) {
    frame.extras?.arrays?.end();
    freeTemporaries(frame);
    innermost = frame.outer;
    frame.extras = undefined;
    letGoOfAll(frame);
  }
}

/** Runs a part of a pending call, whose frame then is the innermost. */
export function within<Result>(frame: Frame, run: () => Result): Result {
  const outer = (frame.outer = innermost);
  innermost = frame;
  try {
    return run();
  } finally {
    innermost = outer;
    frame.outer = undefined;
  }
}

/** Whether a call that is waiting for JavaScript to return holds a thing. */
export function isHeldAround(frame: Frame, thing: Holdable): boolean {
  for (let outer = innermost; outer; outer = outer.outer)
    if (outer !== frame && outer.held.includes(thing)) return true;
  return false;
}

/** For a step that is not given its frame. */
export const runningFrame = (): Frame => innermost!;

export function findInFrames(space: unknown, address: Address): Block | undefined {
  for (let frame = innermost; frame; frame = frame.outer) {
    const block = frame.blockAt(space, address);
    if (block) return block;
  }
  return undefined;
}

/** Runs something once no call is running. */
export function afterAllCalls(action: () => void): void {
  let frame = innermost;
  while (frame?.outer) frame = frame.outer;
  // A pending call may run for good, and the stack is empty between its callbacks.
  if (frame && !frame.pending) frame.atEnd(action);
  else void Promise.resolve().then(action);
}

interface Callee {
  readonly run: RawFunction;
  readonly calls: ReadonlySet<PendingCall>;
}

/** A callback that no running call has led to. It belongs to a pending call, if only one can reach it. */
function runForPending(callee: Callee, args: Raw[]): Raw | undefined {
  // Of several, all but one are still running in C, so it may use the arguments of none.
  const [only] = callee.calls.size === 1 ? callee.calls : [];
  try {
    return only ? only.running(() => callee.run(...args)) : callee.run(...args);
  } catch (error) {
    if (only) only.frame.errors ??= [error];
    // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- it is whatever the callback threw
    else void Promise.reject(error);
    return undefined;
  }
}

/** What C calls. An error must not unwind through C, so its call throws it. With none, it is an unhandled rejection. */
export const guarding =
  (callee: Callee): RawFunction =>
  (...args): Raw | undefined => {
    const frame = innermost;
    if (frame === undefined) return runForPending(callee, args);
    try {
      return callee.run(...args);
    } catch (error) {
      frame.errors ??= [error];
      return undefined;
    }
  };
