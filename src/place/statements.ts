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
import { type Place, regionOfPlace } from "./place.js";

function handleOf(place: unknown): Place {
  regionOfPlace(place);
  return place as Place;
}

/**
 * Writes the whole value. After this statement, `place` is an `Init`. A refused write changes nothing.
 *
 * @throws A `MemoryError`: `invalid-value` if the value does not fit, or `leak` if it would replace a boxed value that
 * needs its drop.
 * @example
 * const count = uninit(u8);
 * write(count, 7);
 * count.read(); // => 7
 */
export function write<T extends Layout, const V>(
  place: Of<T>,
  value: ValueArgument<T, V> | UnfinishedPath<T, V>,
): asserts place is Init<T>;
/**
 * Writes one part. After this statement, the type of `place` knows of it. The path must be a literal for that, such as
 * `"x"` or `3`.
 *
 * @throws A `MemoryError`: `invalid-value` if the value does not fit, `out-of-bounds` for an unknown path, or `leak`
 * over a boxed value that needs its drop.
 * @example
 * const point = uninit(struct({ x: u8, y: u8 }));
 * write(point, "x", 1);
 * point.read(); // compile error: unwritten: y
 * write(point, "y", 2);
 * point.read(); // => { x: 1, y: 2 }
 */
export function write<S extends Of<T>, T extends Layout, K extends Key, const V>(
  place: Narrowed<S, T, AfterWrite<S, T, K>>,
  path: WritePath<S, T, K>,
  value: ValueArgument<PartAt<T, K>, V>,
): asserts place is Asserted<S, T, AfterWrite<S, T, K>>;
export function write(place: unknown, ...args: [unknown, unknown?]): void {
  handleOf(place).write(...args);
}

/**
 * Writes each element `i` of an array as `produce(i)`, in order. After this statement, `place` is an `Init`.
 *
 * @throws A `MemoryError`: `invalid-value` if a result does not fit. An error from `produce` passes through.
 * @example
 * const squares = uninit(array(u8, 3));
 * fill(squares, (index) => index * index);
 * squares.read(); // => [ 0, 1, 4 ]
 */
export function fill<T extends Layout>(place: Of<T>, produce: Producer<T>): asserts place is Init<T>;
/**
 * Writes each element `i` of the array at a path as `produce(i)`. After this statement, the type of `place` knows of
 * it.
 *
 * @throws A `MemoryError`: `invalid-value` if a result does not fit. An error from `produce` passes through.
 * @example
 * const list = uninit(struct({ ids: array(u8, 2) }));
 * fill(list, "ids", () => 7);
 * list.read(); // => { ids: [ 7, 7 ] }
 */
export function fill<S extends Of<T>, T extends Layout, K extends Key>(
  place: Narrowed<S, T, AfterWrite<S, T, K>>,
  path: PathArgument<T, K>,
  produce: Producer<PartAt<T, K>>,
): asserts place is Asserted<S, T, AfterWrite<S, T, K>>;
/**
 * Writes the elements from `start` to before `end` as `produce(i)`. The type of `place` then knows of them, if both
 * bounds are literals.
 *
 * @throws A `MemoryError`: `out-of-bounds` for bounds outside the array, or `invalid-value` if a result does not fit.
 * @example
 * const bytes = uninit(array(u8, 100));
 * fill(bytes, 0, 50, (index) => index);
 * bytes.read(49); // => 49
 */
export function fill<S extends Of<T>, T extends Layout, Start extends Integral, End extends Integral>(
  place: Narrowed<S, T, AfterFill<S, T, Start, End>>,
  start: BoundArgument<T, Start>,
  end: BoundArgument<T, End, Start>,
  produce: Producer<T>,
): asserts place is Asserted<S, T, AfterFill<S, T, Start, End>>;
/**
 * Writes the elements from `start` to before `end` of the array at a path as `produce(i)`. The type of `place` then
 * knows of them, if the path and both bounds are literals.
 *
 * @throws A `MemoryError`: `out-of-bounds` for bounds outside the array, or `invalid-value` if a result does not fit.
 * @example
 * const list = uninit(struct({ ids: array(u8, 8) }));
 * fill(list, "ids", 0, 2, () => 7);
 * list.read("ids.1"); // => 7
 */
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

/**
 * Writes several fields of a struct, all of them or none. After this statement, the type of `place` knows of them.
 *
 * @throws A `MemoryError`: `invalid-value` if a value does not fit, or `out-of-bounds` for a name that is no field.
 * @example
 * const point = uninit(struct({ x: u8, y: u8, z: u8 }));
 * assign(point, { x: 1, y: 2 });
 * point.read("y"); // => 2
 */
export function assign<S extends Of<T>, T extends Layout, const F>(
  place: Narrowed<S, T, AfterAssign<S, T, F>>,
  fields: FieldsArgument<T, F>,
): asserts place is Asserted<S, T, AfterAssign<S, T, F>>;
export function assign(place: unknown, fields: unknown): void {
  handleOf(place).assign(fields);
}
