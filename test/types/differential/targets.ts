// Paths into a random layout.
import type { Model } from "../../support/random-layouts.js";
import type { Random } from "../../support/random.js";

export interface Target {
  keys: (string | number)[];
  model: Model;
  /** The kinds of the layouts that the path leads through. */
  through: Model["kind"][];
}

export const wholeOf = (model: Model): Target => ({ keys: [], model, through: [] });

export const partsOf = ({ keys, model, through }: Target): Target[] =>
  model.parts.map(([key, part]) => ({ keys: [...keys, key], model: part, through: [...through, model.kind] }));

/** A part, unless the layout has none. After each segment the path ends with a chance of `stop` percent. */
export function randomTarget(random: Random, model: Model, stop: number): Target {
  let target = wholeOf(model);
  while (target.model.parts.length && !(target.keys.length && random.chance(stop)))
    target = random.pick(partsOf(target));
  return target;
}

/** The path as a literal, which serves as an argument and as a type. */
export const pathOf = ({ keys }: Pick<Target, "keys">) => JSON.stringify(keys.length === 1 ? keys[0] : keys.join("."));

export const isHidden = ({ through }: Target) => through.includes("union") || through.includes("maybe");

/** Parts of a union's field may add up to another field, which only the bytes show. */
export const isInsideUnionField = ({ through }: Target) =>
  through.slice(0, -1).includes("union") || through.includes("maybe");
