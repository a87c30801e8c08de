// Objects as arguments.
import {
  type Address,
  differenceOf,
  firstInTheWay,
  hasPointers,
  hold,
  isPlace,
  MemoryError,
  show,
} from "../../internals.js";
import type { Context } from "../context.js";
import type { Frame } from "../frame.js";
import { isHeldAround } from "../running.js";
import { contentOf, nameOf, type ObjectSpec } from "../specs.js";
import type { Life } from "./life.js";
import { Borrowed, type ObjectState, requireLive } from "./object.js";
import { lifeOf } from "./receive.js";

function notAnObject(context: Context, { resource }: ObjectSpec, value: unknown, path: string): MemoryError {
  const state = Borrowed.stateOf(value);
  const isAddress = typeof value === "bigint" || typeof value === "number";
  const found = state
    ? `a ${nameOf(state.resource)}`
    : isAddress
      ? "a plain address"
      : isPlace(value)
        ? "a place"
        : show(value);
  const makers = context.makersOf(resource).map((name) => `${name}()`);
  const source = makers.length ? makers.slice(0, 3).join(" or ") : "the function that constructs it";
  const orNull = value === null ? ", or declare the parameter with { nullable: true }" : "";
  return new MemoryError(
    "invalid-value",
    `expected a live ${nameOf(resource)}, found ${found}; get one from ${source}${orNull}`,
    path,
  );
}

/** Refuses an object that C would then use on two threads at once. */
function requireAvailable({ call }: Frame, life: Life, path: string): void {
  const isPending = call.pending !== undefined;
  const user = firstInTheWay(life.users ?? [], isPending);
  if (!user && !(isPending && isHeldAround(call, life))) return;
  const other = user
    ? `a pending call of ${user.name}() uses this ${life.name}; await that call first`
    : `a running call uses this ${life.name}; let it return first`;
  throw new MemoryError(
    "overlap",
    `${other}. If the library lets threads share one, declare the resource with { threadSafe: true }`,
    path,
  );
}

/** Checks an argument, holds its object in `frame`, and gives its address. With `takesOver`, it must be owned. */
export function usingObject(
  context: Context,
  spec: ObjectSpec,
  takesOver: boolean,
  path: string,
): (frame: Frame, value: unknown) => Address {
  const { resource, nullable } = spec;
  const content = contentOf(resource);
  const withPointers = content && hasPointers(content) ? content : undefined;

  /** What the usual argument does not need. */
  function examine(frame: Frame, state: ObjectState, value: unknown): void {
    const { life } = state;
    if (
      state.resource !== resource &&
      (state.resource.isInPlace !== resource.isInPlace || differenceOf(resource.target, state.resource.target))
    )
      throw notAnObject(context, spec, value, path);
    if (life.context.owners !== context.owners)
      throw new MemoryError(
        "invalid-value",
        `expected a ${nameOf(resource)} of this library, found one of another address space`,
        path,
      );
    requireLive(state, path);
    if (takesOver && !state.owned)
      throw new MemoryError(
        "invalid-value",
        `C takes this ${nameOf(resource)} over, and it is only borrowed; pass the one that you own`,
        path,
      );
    if (!resource.threadSafe) requireAvailable(frame, life, path);
    // While another call has it, its place is locked, and so is as that call found it.
    if (withPointers && !(resource.threadSafe && life.users))
      life.memory?.addStoredPointers(() => frame.handOver, path, withPointers, state.address);
  }

  return (frame, value) => {
    const state = Borrowed.stateOf(value);
    if (state === undefined) {
      if (value === null && nullable) return 0;
      throw notAnObject(context, spec, value, path);
    }
    const { life } = state;
    const isUsual = state.resource === resource && life.context === context && life.ending === undefined;
    if (!isUsual || takesOver || life.memory !== undefined || life.users !== undefined || frame.lasting)
      examine(frame, state, value);
    frame.hold(life);
    return state.address;
  };
}

/** Refuses to give an object to C for good while anything else holds it, or holds one that lives inside it. */
export const requiringUnheld =
  (path: string) =>
  (value: unknown): void => {
    const root = lifeOf(value);
    if (!root) return;
    // User code may have run since it was checked.
    if (root.ending) throw root.refusal(path);
    const lives = new Set(root.withInner());
    // Those that C already has go with it, unless something else keeps them.
    for (const life of lives)
      for (const keeper of life.keepers ?? []) if (keeper.isGivenAway && keeper.outer === life) lives.add(keeper);
    const staysWithC = (life: Life): boolean => life === root || life.isGivenAway;
    for (const life of lives) {
      const keepers = [...(life.keepers ?? [])];
      // The others are destroyed before C is entered, so that none that stays may need one.
      const keeper = keepers.find((other) => !lives.has(other) || (staysWithC(other) && !staysWithC(life)));
      // Its owner holds each that is live, and this call holds the one that it was given.
      if (!keeper && life.holders === keepers.length + (life === root ? 2 : life.ending ? 0 : 1)) continue;
      const subject = life === root ? "it" : `a ${life.name} inside it`;
      const reason = keeper ? `a ${keeper.name} keeps ${subject}` : `a running call uses ${subject}`;
      throw new MemoryError(
        "overlap",
        `C cannot take this ${root.name} over, since ${reason}; its drop() waits for that`,
        path,
      );
    }
  };

/** Ends an object as C is entered. Those inside it are destroyed first, and the call lets go of what it held. */
export const givingAway =
  (taker: string) =>
  (frame: Frame, value: unknown): void => {
    const life: Life | undefined = lifeOf(value);
    if (!life) return;
    life.destroy = undefined;
    life.context.owners.remove(life);
    try {
      life.end(`was taken over by ${taker}()`);
    } catch (error) {
      // It has ended, so C must get it whatever a destructor's callback threw.
      frame.errors ??= [error];
    }
  };

/** The same for a callback's result, which C gets only after the callback's frame has ended. */
export function givingBack(taker: string): (frame: Frame, value: unknown) => void {
  const giveAway = givingAway(taker);
  return (frame, value) => {
    const life = lifeOf(value);
    const call = frame.outer;
    // With no running call, nothing tells when C is done with what the object holds.
    if (life?.held && call) call.hold(life);
    else if (life?.held) hold(life);
    giveAway(call ?? frame, value);
  };
}
