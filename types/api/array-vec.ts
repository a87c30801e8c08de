import type { Disposer } from "./disposer.js";
import type { Integral, ValueArgument } from "../calculus/inputs.js";
import type { ArrayOf } from "../layouts/array.js";
import type { Input, Layout, Value } from "../layouts/layout.js";
import type { Scalar } from "../layouts/scalars.js";
import type { Uninit } from "./place.js";
import type { Unboxed } from "./proofs.js";

/** A vector of fixed capacity whose first `length` elements are written. */
export interface ArrayVec<T extends Layout> extends Iterable<Value<T>>, Disposer {
  /** How many elements are written. */
  readonly length: number;
  /** How many elements fit. It never changes. */
  readonly capacity: number;
  /**
   * Appends a value.
   *
   * @throws A `MemoryError`: `out-of-bounds` if the vector is full, or `invalid-value` if the value does not fit.
   * @example
   * const vec = arrayVec(u8, 1);
   * vec.push(1);
   * vec.push(2); // throws out-of-bounds
   */
  push<const V>(value: ValueArgument<T, V>): void;
  /**
   * Removes the last element and gives it, or `undefined` if there is none.
   *
   * @throws A `MemoryError`: `overlap` while a `readFrom` or `readFromAsync` is under way.
   * @example
   * const vec = arrayVec(u8, 4);
   * vec.push(7);
   * vec.pop(); // => 7
   */
  pop(): Value<T> | undefined;
  /**
   * Gives a copy of an element, and leaves it in the vector.
   *
   * @throws A `MemoryError`: `out-of-bounds` unless the index is below `length`.
   * @example
   * const vec = arrayVec(u8, 4);
   * vec.push(7);
   * vec.get(0); // => 7
   */
  get(index: Integral): Value<T>;
  /**
   * Inserts a value, and moves the later elements up by one.
   *
   * @throws A `MemoryError`: `out-of-bounds` if the vector is full or the index is above `length`, or `invalid-value`
   * if the value does not fit.
   * @example
   * const vec = arrayVec(u8, 4);
   * vec.push(2);
   * vec.insert(0, 1);
   * [...vec]; // => [ 1, 2 ]
   */
  insert<const V>(index: Integral, value: ValueArgument<T, V>): void;
  /**
   * Removes an element and gives it. The later elements move down by one.
   *
   * @throws A `MemoryError`: `out-of-bounds` unless the index is below `length`.
   * @example
   * const vec = arrayVec(u8, 4);
   * vec.extend([1, 2]);
   * vec.remove(0); // => 1
   */
  remove(index: Integral): Value<T>;
  /**
   * Appends each value. Those that came before an error stay.
   *
   * @throws A `MemoryError`: `out-of-bounds` once the vector is full, or `invalid-value` if a value does not fit.
   * @example
   * const vec = arrayVec(u8, 4);
   * vec.extend([1, 2]);
   * vec.length; // => 2
   */
  extend(values: Iterable<Input<T>>): void;
  /**
   * Drops the elements from the index `length` on.
   *
   * @throws A `MemoryError`: `out-of-bounds` for a negative length. An error from a `drop` hook passes through.
   * @example
   * const vec = arrayVec(u8, 4);
   * vec.extend([1, 2, 3]);
   * vec.truncate(1);
   * [...vec]; // => [ 1 ]
   */
  truncate(length: Integral): void;
  /**
   * Drops every element.
   *
   * @throws What the `drop` hook of a boxed value throws.
   * @example
   * const vec = arrayVec(u8, 4);
   * vec.push(1);
   * vec.clear();
   * vec.length; // => 0
   */
  clear(): void;
  /**
   * Drops every element, and whatever was written through `spare`. `using` calls it.
   *
   * @throws What the `drop` hook of a boxed value throws.
   * @example
   * const closed: string[] = [];
   * const files = arrayVec(boxed<string>({ drop: (name) => closed.push(name) }), 4);
   * files.push("log.txt");
   * files.drop();
   * closed; // => [ 'log.txt' ]
   */
  drop(): void;
  /**
   * Gives the bytes of the first `length` elements, without a copy.
   *
   * @throws A `MemoryError`: `invalid-layout` if the elements hold a boxed value.
   * @example
   * const vec = arrayVec(u16, 4);
   * vec.push(1);
   * vec.bytes(); // => Uint8Array(2) [ 1, 0 ]
   */
  bytes(this: Unboxed<T, unknown>): Uint8Array;
  /**
   * Gives the unused part of the vector as a place. Write its first elements, then call `setLength`.
   *
   * @throws A `MemoryError`: `overlap` while a `readFrom` or `readFromAsync` is under way.
   * @example
   * const vec = arrayVec(u8, 4);
   * vec.spare().write(0, 7);
   * vec.setLength(1);
   * vec.get(0); // => 7
   */
  spare(): Uninit<ArrayOf<T, number>>;
  /**
   * Raises the length over elements that were written through `spare`, or lowers it as `truncate` does.
   *
   * @throws A `MemoryError`: `uninit-read` if one of the new elements is unwritten, or `out-of-bounds` above the
   * capacity.
   * @example
   * const vec = arrayVec(u8, 4);
   * vec.spare().write(0, 7);
   * vec.setLength(1);
   * vec.setLength(2); // throws uninit-read
   */
  setLength(length: Integral): void;
  /**
   * Appends the bytes that a reader such as `fs.readSync` delivers, and gives their count. The reader gets a buffer as
   * large as the unused part, and returns how many bytes it put there. It must not keep the buffer.
   *
   * @throws A `MemoryError`: `out-of-bounds` if the count is negative, fractional or too large. The length then stays.
   * @example
   * const vec = arrayVec(u8, 64);
   * vec.readFrom((room) => new TextEncoder().encodeInto("hi", room).written); // => 2
   */
  readFrom(this: ArrayVec<Scalar<"u8">>, reader: (room: Uint8Array) => Integral): number;
  /**
   * `readFrom` for a reader that returns a promise. The vector refuses every change until that has settled.
   *
   * @throws A `MemoryError`: `out-of-bounds` if the count is negative, fractional or too large. It comes as a
   * rejection.
   * @example
   * const vec = arrayVec(u8, 64);
   * await vec.readFromAsync(async (room) => new TextEncoder().encodeInto("hi", room).written); // => 2
   */
  readFromAsync(
    this: ArrayVec<Scalar<"u8">>,
    reader: (room: Uint8Array) => PromiseLike<Integral> | Integral,
  ): Promise<number>;
}
