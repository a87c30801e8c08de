// The writing methods as assertion functions. A method gives the next state as its result; these
// narrow the variable to it, so that ordinary control flow carries the proof.
import type { Asserted, Narrowed } from "../../types/api/narrowing.js";
import type { Init } from "../../types/api/place.js";
import type { WritePath } from "../../types/api/proofs.js";
import type { AfterAssign, AfterFill, AfterWrite } from "../../types/api/states.js";
import type { FieldsArgument } from "../../types/calculus/fields.js";
import type { BoundArgument, Integral, Producer, ValueArgument } from "../../types/calculus/inputs.js";
import type { Key, PartAt, PathArgument, UnfinishedPath } from "../../types/calculus/paths.js";
import type { Of } from "../../types/calculus/phantoms.js";
import type { Layout } from "../../types/layouts/layout.js";
import { type Handle, regionOfPlace } from "./handle.js";

function handleOf(place: unknown): Handle {
  regionOfPlace(place);
  return place as Handle;
}

/** Writes the whole value, and narrows `place` to `Init`. A refused write changes nothing. */
export function write<T extends Layout, const V>(
  place: Of<T>,
  value: ValueArgument<T, V> | UnfinishedPath<T, V>,
): asserts place is Init<T>;
/** Writes one part, and narrows `place` to its next state. Only a literal path earns credit. */
export function write<S extends Of<T>, T extends Layout, K extends Key, const V>(
  place: Narrowed<S, T, AfterWrite<S, T, K>>,
  path: WritePath<S, T, K>,
  value: ValueArgument<PartAt<T, K>, V>,
): asserts place is Asserted<S, T, AfterWrite<S, T, K>>;
export function write(place: unknown, ...args: [unknown, unknown?]): void {
  handleOf(place).write(...args);
}

/** Gives element `i` the value `produce(i)`, ascending, and narrows `place` to `Init`. */
export function fill<T extends Layout>(place: Of<T>, produce: Producer<T>): asserts place is Init<T>;
/** Fills the array at a path, and narrows `place` to its next state. */
export function fill<S extends Of<T>, T extends Layout, K extends Key>(
  place: Narrowed<S, T, AfterWrite<S, T, K>>,
  path: PathArgument<T, K>,
  produce: Producer<PartAt<T, K>>,
): asserts place is Asserted<S, T, AfterWrite<S, T, K>>;
/** Fills the elements from `start` to before `end`. Only literal bounds earn credit. */
export function fill<S extends Of<T>, T extends Layout, Start extends Integral, End extends Integral>(
  place: Narrowed<S, T, AfterFill<S, T, Start, End>>,
  start: BoundArgument<T, Start>,
  end: BoundArgument<T, End, Start>,
  produce: Producer<T>,
): asserts place is Asserted<S, T, AfterFill<S, T, Start, End>>;
/** Fills the elements from `start` to before `end` of the array at a path. */
export function fill<S extends Of<T>, T extends Layout, K extends Key, Start extends Integral, End extends Integral>(
  place: Narrowed<S, T, AfterFill<S, T, Start, End, K>>,
  path: PathArgument<T, K>,
  start: BoundArgument<PartAt<T, K>, Start>,
  end: BoundArgument<PartAt<T, K>, End, Start>,
  produce: Producer<PartAt<T, K>>,
): asserts place is Asserted<S, T, AfterFill<S, T, Start, End, K>>;
export function fill(place: unknown, ...args: unknown[]): void {
  handleOf(place).fill(...args);
}

/** Writes several of a struct's own fields, all or none, and narrows `place` to its next state. */
export function assign<S extends Of<T>, T extends Layout, const F>(
  place: Narrowed<S, T, AfterAssign<S, T, F>>,
  fields: FieldsArgument<T, F>,
): asserts place is Asserted<S, T, AfterAssign<S, T, F>>;
export function assign(place: unknown, fields: unknown): void {
  handleOf(place).assign(fields);
}
