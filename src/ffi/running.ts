// The calls that JavaScript is running, of any library. They nest, since C may call back.
import { type Address, type Block, throwAll } from "../internals.js";
import type { Context } from "./context.js";
import { Frame, freeTemporaries, letGoOfAll } from "./frame.js";
import type { Raw, RawFunction } from "./machine.js";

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
  if (frame) frame.atEnd(action);
  else void Promise.resolve().then(action);
}

/** What C calls. An error must not unwind through C, so the running call throws it. With none, it is an unhandled rejection. */
export const guarding =
  (target: { readonly run: RawFunction }): RawFunction =>
  (...args): Raw | undefined => {
    const frame = innermost;
    try {
      return target.run(...args);
    } catch (error) {
      // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- it is whatever the callback threw
      if (frame === undefined) void Promise.reject(error);
      else frame.errors ??= [error];
      return undefined;
    }
  };
