// An argument that C keeps is sent in a frame of its own. The call holds that frame, and then the holder does.
import { hold, type Holdable, type Reach, throwAll } from "../../internals.js";
import { Frame, freeTemporaries, letGoOfAll } from "../frame.js";
import { lifeOf } from "./receive.js";

/** Stands among what an object holds, and says how C uses the blocks there. A pending call with the object locks those. */
export class KeptPlaces implements Holdable {
  holders = 0;

  constructor(readonly reached: readonly Reach[]) {}

  free(): void {}
}

export function openKeeping(call: Frame): Frame {
  const frame = new Frame(call.context, true);
  frame.call = call;
  call.pending?.keepings.push(frame);
  frame.holding = {
    holders: 1,
    free() {
      frame.extras?.arrays?.end();
      freeTemporaries(frame);
      letGoOfAll(frame);
      throwAll(frame.errors ?? []);
    },
  };
  call.adopt(frame.holding);
  return frame;
}

/** Has an object hold all that was sent in a frame. A holder that is `null` never ends. One that is `undefined` was not made. */
export function keepIn(call: Frame, frame: Frame, holder: unknown): void {
  if (holder === undefined) return;
  const life = lifeOf(holder);
  const keep = (thing: Holdable): void => (life ? life.keep(thing) : hold(thing));
  // The object holds each itself, so that it can tell when objects hold each other.
  for (const thing of frame.held.splice(0)) {
    keep(thing);
    call.adopt(thing);
  }
  if (frame.used > 0) keep(frame.holding!);
  if (frame.extras?.reached.length) life?.keep(new KeptPlaces(frame.extras.reached));
}

/** A result or an output that is NULL holds nothing. */
export const keepInMade = (call: Frame, frame: Frame, holder: unknown): void =>
  keepIn(call, frame, holder ?? undefined);
