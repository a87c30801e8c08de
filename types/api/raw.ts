import type { LayoutOnly, ValueArgument } from "../calculus/inputs.js";
import type { ArrayOf } from "../layouts/array.js";
import type { Sized, WithLength } from "../layouts/flexible.js";
import type { Fields, Layout, Traits, Value } from "../layouts/layout.js";
import type { CString, UnsizedCString } from "../layouts/text.js";
import type { Key, PartAt, PathArgument } from "../calculus/paths.js";
import type { LayoutOf } from "../calculus/phantoms.js";
import type { Init, Uninit } from "./place.js";
import type { Unboxed } from "./proofs.js";
import type { Fresh } from "./states.js";

export type PlainData<T extends Layout> = Unboxed<T, unknown>;

export type AllPlainData<Places extends readonly Uninit<Layout>[]> = {
  readonly [K in keyof Places]: PlainData<LayoutOf<Places[K]>>;
};

// `Places` is `never` where `outParam` was given one place, of the layout `T`.
export type OutTargets<Places> = [Places] extends [never] ? OutTarget : { -readonly [K in keyof Places]: OutTarget };

/** To intersect with a single place, which would else pass for the `Places` that a caller stated. */
export type OnlyPlace<Places> = [Places] extends [never] ? unknown : never;

export type Filled<T extends Layout, Places extends readonly Uninit<Layout>[]> = [Places] extends [never]
  ? Init<T>
  : { -readonly [K in keyof Places]: Init<LayoutOf<Places[K]>> };

/** Bytes, and the state of each. Offsets count from its start and default to 0. */
export interface Memory {
  /** In bytes. It follows a source that grows. */
  readonly size: number;
  /** Resets a range to unwritten, and gives it as a place. */
  uninit<T extends Layout | Fields = Layout>(layout: T & LayoutOnly<T>, offset?: number | bigint): Fresh<T>;
  /** Takes your word that someone else wrote these bytes, and checks that they are a value. */
  unsafeLoad<T extends Layout>(layout: T & Sized<T>, offset?: number | bigint): Init<T>;
  /** A raw pointer that may reach the whole memory. */
  ptr<T extends Layout>(layout: T, offset?: number | bigint): Ptr<T>;
  /** Ends the memory and drops the boxed values left in it. Any later use is `use-after-free`. */
  free(): void;
}

/** Generic code cannot meet this, and so goes on to the signatures for a layout that has its size. */
type IfUnsized<T extends Layout> = string extends Traits<T> ? never : "unsized" extends Traits<T> ? unknown : never;

/** A raw pointer. Its type knows no state, and every access is checked. Counts are in elements. */
export declare abstract class Ptr<in out T extends Layout> {
  // A private member, so that an object with the same methods is no pointer.
  private readonly pointer: never;
  /** In an arena, the address: a `bigint` in native memory. Elsewhere, the offset in its memory. */
  readonly address: number | bigint;
  /** Takes your word that someone wrote text here, up to a NUL or at most `count` units, and checks it. */
  unsafeLoad(this: Ptr<UnsizedCString>, count?: number | bigint): Init<CString>;
  /** Takes your word that someone wrote this struct, with as long a tail as its count says, or none. */
  unsafeLoad<U extends Layout>(this: Ptr<U> & IfUnsized<U>): Init<WithLength<U, number>>;
  /** Takes your word that someone wrote this struct with `count` elements in its tail, and checks it. */
  unsafeLoad<U extends Layout, N extends number = number>(
    this: Ptr<U> & IfUnsized<U>,
    count: N | bigint,
  ): Init<WithLength<U, N>>;
  /** Takes your word that someone wrote `count` elements here, and checks that they are values. */
  unsafeLoad<N extends number = number>(count: N | bigint): Init<ArrayOf<T, N>>;
  /** Takes your word that someone wrote these bytes, and checks that they are a value. */
  unsafeLoad(): Init<T>;
  /** A new pointer, `count` elements on. It may point one past the end, and no further. */
  add(count: number | bigint): Ptr<T>;
  /** A new pointer, `count` bytes on. */
  byteAdd(count: number | bigint): Ptr<T>;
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
  writeBytes(byte: number, count: number | bigint): void;
  /** Copies bytes and their state. The ranges may overlap. */
  copyTo(destination: Ptr<T>, count: number | bigint): void;
  /** Copies bytes and their state, and refuses ranges that overlap. */
  copyToNonoverlapping(destination: Ptr<T>, count: number | bigint): void;
  /** Exchanges bytes and their state. */
  swap(other: Ptr<T>): void;
  /** Drops the boxed values here. Plain data stays as it is. */
  dropInPlace(): void;
}

/** Where foreign code should write. */
export interface OutTarget {
  /** The place's own bytes, to pass to an FFI. */
  readonly bytes: Uint8Array;
  /** The place's address in an arena or a `WebAssembly.Memory`, and elsewhere its offset in its memory. */
  readonly address: number;
}

export interface OutParamOptions {
  /** Calls twice, over complementary patterns, to find bytes that the callee never writes. For tests. */
  readonly verify?: boolean;
  /** Leaves the written slots for the callee to read, such as a size field, and puts them back if it fails. */
  readonly keep?: boolean;
}
