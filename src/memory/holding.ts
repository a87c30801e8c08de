// The one way to keep something alive while C may use it. Its owner is its first holder. The owner may end it for
// JavaScript at any time, and then lets go like any other. Whoever lets go last frees it.

export interface Holdable {
  holders: number;
  /** Runs once, when no holder is left. */
  free(): void;
  /** Runs when one holder has let go, and others are left. Things that hold each other look for that here. */
  stillHeld?(): void;
}

export function hold(thing: Holdable): void {
  thing.holders++;
}

export function letGo(thing: Holdable): void {
  if (--thing.holders === 0) thing.free();
  else thing.stillHeld?.();
}
