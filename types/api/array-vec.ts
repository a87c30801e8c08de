import type { Disposer } from "./disposer.js";
import type { Integral, ValueArgument } from "../calculus/inputs.js";
import type { ArrayOf } from "../layouts/array.js";
import type { Input, Layout, Value } from "../layouts/layout.js";
import type { Scalar } from "../layouts/scalars.js";
import type { Uninit } from "./place.js";
import type { Unboxed } from "./proofs.js";

/** A vector of fixed capacity whose first `length` elements are written. */
export interface ArrayVec<T extends Layout> extends Iterable<Value<T>>, Disposer {
  readonly length: number;
  readonly capacity: number;
  /** Appends a value. A full vector refuses it as `out-of-bounds`. */
  push<const V>(value: ValueArgument<T, V>): void;
  /** Moves the last value out, if there is one. */
  pop(): Value<T> | undefined;
  /** Reads an element, and leaves it in place. */
  get(index: Integral): Value<T>;
  /** Inserts a value, and shifts the later elements up. */
  insert<const V>(index: Integral, value: ValueArgument<T, V>): void;
  /** Moves a value out, and shifts the later elements down. */
  remove(index: Integral): Value<T>;
  /** Pushes each value. Those pushed before a failure stay. */
  extend(values: Iterable<Input<T>>): void;
  /** Drops the elements from `length` on. */
  truncate(length: Integral): void;
  /** Drops every element. */
  clear(): void;
  /** Drops every element, and whatever was written to the spare room. `using` calls it. */
  drop(): void;
  /** The bytes of the elements, without a copy. */
  bytes(this: Unboxed<T, unknown>): Uint8Array;
  /** The unused tail as a place. Write its first elements, then call `setLength`. */
  spare(): Uninit<ArrayOf<T, number>>;
  /** Raises the length over elements that were written through `spare`, or lowers it as `truncate` does. */
  setLength(length: Integral): void;
  /** Hands `reader` the spare room, zeroed, and grows by the count that it returns. Gives that count. */
  readFrom(this: ArrayVec<Scalar<"u8">>, reader: (room: Uint8Array) => Integral): number;
  /** As `readFrom`. The vector refuses every change until the read has settled. */
  readFromAsync(
    this: ArrayVec<Scalar<"u8">>,
    reader: (room: Uint8Array) => PromiseLike<Integral> | Integral,
  ): Promise<number>;
}
