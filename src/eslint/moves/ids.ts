const ids = new WeakMap<object, number>();
let count = 0;

/** A number that stands for a node or a variable in the keys by which states are compared. */
export function idOf(thing: object): number {
  if (!ids.has(thing)) ids.set(thing, count++);
  return ids.get(thing)!;
}
