// What the generator knows at one point of a program.
import type { Model } from "../../support/random-layouts.js";
import type { Random } from "../../support/random.js";
import { partsOf, pathOf, randomTarget, type Target, wholeOf } from "./targets.js";

export interface Scene {
  random: Random;
  /** The variable that holds the place. */
  place: string;
  /** The variable that holds its layout. */
  layout: string;
  model: Model;
  /** What the program has tried to write. It only steers choices: the run time is the judge. */
  written: Target[];
  /** The place is a block of the arena `heap`. */
  inHeap: boolean;
  /** That arena is one of the library `lib`. */
  inLibrary?: boolean;
  /** The layout is, or holds, a type parameter. The types then leave a write's value to the run time. */
  isGeneric?: boolean;
  /** No probe follows, so this one may take something away. */
  isLast?: boolean;
}

/** Code, and the names under which its verdict is counted: the abstractions, calls and layouts in it. */
export interface Routed {
  code: string;
  kinds: string[];
}

export const anyTarget = ({ random, model }: Scene) => randomTarget(random, model, 60);

/** A target that is likely to be written. */
export const likelyTarget = (scene: Scene) =>
  scene.written.length && scene.random.chance(75) ? scene.random.pick(scene.written) : anyTarget(scene);

/** Another part beside the target, if there is one that takes the same values. */
export function twinOf({ random, model }: Scene, target: Target): Target {
  let parent = wholeOf(model);
  for (const key of target.keys.slice(0, -1)) parent = partsOf(parent).find(({ keys }) => keys.at(-1) === key)!;
  const twins = partsOf(parent).filter((part) => part.model === target.model && pathOf(part) !== pathOf(target));
  return twins.length ? random.pick(twins) : target;
}

/** The `Idx` that names these targets. */
export const indexOf = (targets: Target[]) =>
  targets.map((target) => (target.keys.length ? pathOf(target) : "string")).join(" | ") || "never";

/** A conditional whose value is `actual`, which the compiler cannot know. */
export const either = (random: Random, actual: string, other: string) =>
  random.chance(50) ? `(yes() ? ${actual} : ${other})` : `(no() ? ${other} : ${actual})`;
