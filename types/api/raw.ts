import type { ValueArgument } from "../calculus/inputs.js";
import type { Layout, NeedsNoWrite, Value } from "../layouts/layout.js";
import type { Key, PartAt, PathArgument } from "../calculus/paths.js";
import type { Init, Uninit } from "./place.js";
import type { Unboxed } from "./proofs.js";

export type PlainData<T extends Layout> = Unboxed<T, unknown>;

/** Bytes, and the state of each. Offsets count from its start and default to 0. */
export interface Memory {
  /** In bytes. It follows a source that grows. */
  readonly size: number;
  /** Resets a range to unwritten, and gives it as a place. */
  uninit<T extends NeedsNoWrite>(layout: T, offset?: number): Init<T>;
  /** Resets a range to unwritten, and gives it as a place. */
  uninit<T extends Layout>(layout: T, offset?: number): Uninit<T>;
  /** Takes your word that someone else wrote these bytes, and checks that they are a value. */
  unsafeLoad<T extends Layout>(layout: T, offset?: number): Init<T>;
  /** A raw pointer that may reach the whole memory. */
  ptr<T extends Layout>(layout: T, offset?: number): Ptr<T>;
  /** Ends the memory and drops the boxed values left in it. Any later use is `use-after-free`. */
  free(): void;
}

/** A raw pointer. Its type knows no state, and every access is checked. Counts are in elements. */
export declare abstract class Ptr<in out T extends Layout> {
  // A private member, so that an object with the same methods is no pointer.
  private readonly pointer: never;
  /** A new pointer, `count` elements on. It may point one past the end, and no further. */
  add(count: number): Ptr<T>;
  /** A new pointer, `count` bytes on. */
  byteAdd(count: number): Ptr<T>;
  /** A new pointer to the same byte, as another layout. */
  cast<U extends Layout>(layout: U): Ptr<U>;
  /** A new pointer to a part, with the same bounds. */
  field<K extends Key>(path: PathArgument<T, K>): Ptr<PartAt<T, K>>;
  /** Reads the value, and moves its boxed parts out. */
  read(): Value<T>;
  /** `read` at any alignment. */
  readUnaligned(): Value<T>;
  /** Writes the value, and makes its padding unwritten. */
  write<const V>(value: ValueArgument<T, V>): void;
  /** `write` at any alignment. */
  writeUnaligned<const V>(value: ValueArgument<T, V>): void;
  /** Sets every byte of `count` elements, whether or not that makes values. */
  writeBytes(byte: number, count: number): void;
  /** Copies bytes and their state. The ranges may overlap. */
  copyTo(destination: Ptr<T>, count: number): void;
  /** Copies bytes and their state, and refuses ranges that overlap. */
  copyToNonoverlapping(destination: Ptr<T>, count: number): void;
  /** Exchanges bytes and their state. */
  swap(other: Ptr<T>): void;
  /** Drops the boxed values here. Plain data stays as it is. */
  dropInPlace(): void;
}

/** Where foreign code should write. */
export interface OutTarget {
  /** The place's own bytes, to pass to an FFI. */
  readonly bytes: Uint8Array;
  /** The place's offset in its memory: the address, in a `WebAssembly.Memory`. */
  readonly address: number;
}

export interface OutParamOptions {
  /** Calls twice, over complementary patterns, to find bytes that the callee never writes. For tests. */
  readonly verify?: boolean;
}
