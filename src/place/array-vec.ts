import type { ArrayVec } from "../../types/api/array-vec.js";
import type { Layout, SomeLayout } from "../../types/layouts/layout.js";
import { strideOf } from "../codec/alignment.js";
import { fromBigInt, lengthFrom } from "../codec/arguments.js";
import type { Codec, Region } from "../codec/codec.js";
import { PRINT } from "../codec/describe.js";
import { codecOf } from "../codec/layout-value.js";
import { checkValue, moveValue, read, write } from "../fast-paths/access.js";
import { arrayCodec } from "../layouts/array.js";
import { discard, throwAll } from "../memory/discard.js";
import { expected, MemoryError, requireFunction, requireInRange } from "../memory/errors.js";
import { copyRange, createStore, openStore, type Store } from "../memory/store.js";
import { draw } from "./draw.js";
import { exposeBytes } from "./expose-bytes.js";
import { toPlace } from "./place.js";
import { DISPOSE } from "./host-symbols.js";
import { ReadingRoom } from "./reading-room.js";

class Vec {
  readonly #element: Codec;
  readonly #stride: number;
  readonly #capacity: number;
  readonly #store: Store;
  #length = 0;
  #room: ReadingRoom | undefined;
  /** User code is running in the middle of a change: a reader, or a getter on a value. */
  #busy = false;

  constructor(element: Codec, capacity: number) {
    this.#element = element;
    this.#stride = strideOf(element);
    this.#capacity = capacity;
    this.#store = createStore(this.#stride * capacity, element.align);
  }

  static draw(vec: Vec): string {
    return `${vec.#length} of ${vec.#capacity} elements in an ${draw(vec.#slice(0, vec.#capacity))}`;
  }

  get length(): number {
    return this.#length;
  }

  get capacity(): number {
    return this.#capacity;
  }

  #slot(index: number): Region {
    return { codec: this.#element, store: this.#store, offset: index * this.#stride, path: `${index}` };
  }

  #slice(start: number, end: number): Region {
    return {
      codec: arrayCodec(this.#element, end - start),
      store: this.#store,
      offset: start * this.#stride,
      path: "",
    };
  }

  #requireIdle(): void {
    if (this.#busy)
      throw new MemoryError("overlap", "the vector is in the middle of a read or a write; wait for that to finish");
  }

  #exclusively<Result>(change: () => Result): Result {
    this.#requireIdle();
    this.#busy = true;
    try {
      return change();
    } finally {
      this.#busy = false;
    }
  }

  #requireRoom(): void {
    const length = this.#length;
    if (length < this.#capacity) return;
    const detail = `the vector is full at ${length} elements; remove one or give it more capacity`;
    throw new MemoryError("out-of-bounds", detail, `${length}`);
  }

  #requireElement(index: unknown): asserts index is number {
    if (Number.isInteger(index) && (index as number) >= 0 && (index as number) < this.#length) return;
    throw new MemoryError(
      "out-of-bounds",
      expected(`an index below the length ${this.#length}`, index),
      typeof index === "number" ? `${index}` : "",
    );
  }

  /** Moves elements, and leaves what they uncover unwritten without dropping it. */
  #move(source: Store, from: number, target: Store, to: number, count: number): void {
    const stride = this.#stride;
    copyRange(source, from * stride, target, to * stride, count * stride);
    const start = (source === target && to < from ? Math.max(from, to + count) : from) * stride;
    const end = (source === target && to > from ? Math.min(to, from + count) : from + count) * stride;
    source.unmark(start, end);
    source.ledger?.forget(source.ledger.slots(start, end));
  }

  push(value: unknown): void {
    const length = this.#length;
    this.#requireIdle();
    this.#requireRoom();
    // Not through `#exclusively`, whose callback would cost as much as the write.
    this.#busy = true;
    try {
      write(this.#element, this.#store, length * this.#stride, value, length, false);
    } finally {
      this.#busy = false;
    }
    this.#length++;
  }

  insert(given: unknown, value: unknown): void {
    const index = fromBigInt(given);
    this.#exclusively(() => {
      const length = this.#length;
      requireInRange(index, 0, length, "an index");
      this.#requireRoom();
      // Written at the end first, so that a refused value has moved nothing.
      write(this.#element, this.#store, length * this.#stride, value, index, false);
      if (index < length) {
        const held = openStore(this.#stride, 1);
        this.#move(this.#store, length, held, 0, 1);
        this.#move(this.#store, index, this.#store, index + 1, length - index);
        this.#move(held, 0, this.#store, index, 1);
      }
      this.#length++;
    });
  }

  pop(): unknown {
    this.#requireIdle();
    return this.#length ? this.remove(this.#length - 1) : undefined;
  }

  remove(given: unknown): unknown {
    const index = fromBigInt(given);
    return this.#exclusively(() => {
      this.#requireElement(index);
      const value = moveValue(this.#slot(index));
      const last = --this.#length;
      discard(this.#store, index * this.#stride, (index + 1) * this.#stride);
      if (index < last) this.#move(this.#store, index + 1, this.#store, index, last - index);
      return value;
    });
  }

  get(given: unknown): unknown {
    const index = fromBigInt(given);
    this.#requireElement(index);
    return read(this.#element, this.#store, index * this.#stride, index);
  }

  extend(values: unknown): void {
    this.#requireIdle();
    if (typeof (Object(values) as Partial<Iterable<unknown>>)[Symbol.iterator] !== "function") {
      throw new MemoryError("invalid-value", expected("an iterable", values));
    }
    for (const value of values as Iterable<unknown>) this.push(value);
  }

  /** The length falls before any hook runs, so that a hook sees no dropped element. */
  #cut(length: number, end: number): void {
    this.#requireIdle();
    this.#length = length;
    throwAll(discard(this.#store, length * this.#stride, end * this.#stride));
  }

  truncate(given: unknown): void {
    const length = fromBigInt(given);
    requireInRange(length, 0, Number.MAX_SAFE_INTEGER, "a length");
    this.#cut(Math.min(length, this.#length), this.#length);
  }

  clear(): void {
    this.truncate(0);
  }

  drop(): void {
    this.#cut(0, this.#capacity);
  }

  spare(): unknown {
    this.#requireIdle();
    return toPlace(this.#slice(this.#length, this.#capacity));
  }

  setLength(given: unknown): void {
    const length = fromBigInt(given);
    requireInRange(length, 0, this.#capacity, "a length");
    if (length <= this.#length) return this.truncate(length);
    this.#exclusively(() => {
      try {
        checkValue(this.#slice(this.#length, length));
      } catch (error) {
        // Checked again one by one, so that the error names the element's index in the vector.
        for (let index = this.#length; index < length; index++) checkValue(this.#slot(index));
        throw error;
      }
      this.#length = length;
    });
  }

  bytes(): Uint8Array {
    return exposeBytes(this.#slice(0, this.#length));
  }

  /** Not the vector's own bytes, so the reader can neither see the vector nor change it later. */
  #roomFor(reader: unknown): ArrayBuffer {
    if (this.#element.scalar?.type !== "Uint8" || this.#stride !== 1)
      throw new MemoryError("invalid-layout", expected("a vector of u8", this.#element.name));
    requireFunction(reader);
    return (this.#room ??= new ReadingRoom(this.#capacity)).lend(this.#spareLength());
  }

  #spareLength(): number {
    return this.#capacity - this.#length;
  }

  #append(room: ArrayBuffer, given: unknown): number {
    const count = fromBigInt(given);
    requireInRange(count, 0, this.#spareLength(), "a count");
    const start = this.#length;
    this.#room!.takeBack(room, count, this.#spareLength() - count, (bytes) => {
      this.#store.open(start + count, "");
      this.#store.bytes.set(bytes, this.#store.base + start);
      this.#store.mark(start, start + count);
      this.#length += count;
    });
    return count;
  }

  readFrom(reader: (room: Uint8Array) => unknown): number {
    return this.#exclusively(() => {
      const room = this.#roomFor(reader);
      return this.#append(room, reader(new Uint8Array(room, 0, this.#spareLength())));
    });
  }

  async readFromAsync(reader: (room: Uint8Array) => unknown): Promise<number> {
    this.#requireIdle();
    const room = this.#roomFor(reader);
    this.#busy = true;
    try {
      return this.#append(room, await reader(new Uint8Array(room, 0, this.#spareLength())));
    } finally {
      this.#busy = false;
    }
  }

  *[Symbol.iterator](): Generator<unknown> {
    for (let index = 0; index < this.#length; index++) yield this.get(index);
  }
}

/**
 * Makes an empty vector with room for `capacity` elements. It never grows, and only the elements that were added can be
 * read.
 *
 * @throws A `MemoryError`: `invalid-layout` if the capacity is no whole number from 0, or `limit` beyond 4 GiB.
 * @example
 * const queue = arrayVec(u8, 4);
 * queue.push(7);
 * [...queue]; // => [ 7 ]
 */
export function arrayVec<T extends SomeLayout = Layout>(element: T, capacity: number | bigint): ArrayVec<T> {
  const codec = codecOf(element);
  const vec = new Vec(codec, lengthFrom(capacity));
  // Not methods: bundlers keep a class with a computed key even in a program that never uses it.
  const hooks = { [DISPOSE]: { value: () => vec.drop() }, [PRINT]: { value: () => Vec.draw(vec) } };
  return Object.defineProperties(vec, hooks) as unknown as ArrayVec<T>;
}
