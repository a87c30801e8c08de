import type { LayoutOnly, ValueArgument } from "../calculus/inputs.js";
import type { ArrayOf } from "../layouts/array.js";
import type { Sized, WithLength } from "../layouts/flexible.js";
import type { Fields, Layout, SomeLayout, Traits, Value } from "../layouts/layout.js";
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

/** Bytes, and a record of which of them are written. Offsets are in bytes from its start, and default to 0. */
export interface Memory {
  /** In bytes. It follows a source that grows. */
  readonly size: number;
  /**
   * Gives a place at an offset, with nothing written. Its bytes become unwritten for older places too.
   *
   * @throws A `MemoryError`: `out-of-bounds` or `misaligned` if the offset does not suit the layout, or `leak` over a
   * boxed value that needs its drop.
   * @example
   * const buffer = new Uint8Array(4);
   * memoryOver(buffer).uninit(u16, 2).write(7);
   * buffer; // => Uint8Array(4) [ 0, 0, 7, 0 ]
   */
  uninit<T extends Layout | Fields = Layout>(layout: T & LayoutOnly<T>, offset?: number | bigint): Fresh<T>;
  /**
   * Gives a written place over bytes that someone else wrote. It takes your word for that, and checks that they are a
   * value.
   *
   * @throws A `MemoryError`: `invalid-value` if they are none, or `out-of-bounds` or `misaligned` if the offset does
   * not suit the layout.
   * @example
   * memoryOver(Uint8Array.of(0, 0, 7, 0)).unsafeLoad(u16, 2).read(); // => 7
   */
  unsafeLoad<T extends SomeLayout = Layout>(layout: T & Sized<T>, offset?: number | bigint): Init<T>;
  /**
   * Gives a raw pointer at an offset, which may reach the whole memory.
   *
   * @throws A `MemoryError`: `out-of-bounds` for an offset outside the memory.
   * @example
   * const first = allocate(8, 4).ptr(u32);
   * first.add(1).write(7);
   * first.add(1).read(); // => 7
   */
  ptr<T extends Layout>(layout: T, offset?: number | bigint): Ptr<T>;
  /**
   * Ends the memory, and drops the boxed values that are left in it. A buffer of your own keeps its bytes.
   *
   * @throws A `MemoryError`: `use-after-free` if it was already freed. So does any later use of its places.
   * @example
   * const memory = allocate(4, 4);
   * const place = memory.uninit(u32);
   * memory.free();
   * place.write(1); // throws use-after-free
   */
  free(): void;
}

/** Generic code cannot meet this, and so goes on to the signatures for a layout that has its size. */
type IfUnsized<T extends Layout> = string extends Traits<T> ? never : "unsized" extends Traits<T> ? unknown : never;

/**
 * A raw pointer. Its type does not say what is written, so each access is checked at run time. Counts are in elements.
 */
export declare abstract class Ptr<in out T extends Layout> {
  // A private member, so that an object with the same methods is no pointer.
  private readonly pointer: never;
  /** In an arena, the address: a `bigint` in native memory. Elsewhere, the offset in its memory. */
  readonly address: number | bigint;
  /**
   * Gives a written place over text that someone else wrote. The text ends at its NUL, or after at most `count` code
   * units.
   *
   * @throws A `MemoryError`: `out-of-bounds` if the memory ends first, or `invalid-value` if the text is malformed.
   * @example
   * memoryOver(Uint8Array.of(104, 105, 0)).ptr(cstring()).unsafeLoad().read(); // => 'hi'
   */
  unsafeLoad(this: Ptr<UnsizedCString>, count?: number | bigint): Init<CString>;
  /**
   * Gives a written place over a struct that someone else wrote. Its `flexible` tail is as long as its count says, or
   * empty if it has no count.
   *
   * @throws A `MemoryError`: `out-of-bounds` if the memory ends first, or `invalid-value` if the bytes are no value.
   * @example
   * const List = struct({ count: u8, items: flexible(u8, "count") });
   * memoryOver(Uint8Array.of(2, 7, 8)).ptr(List).unsafeLoad().read("items"); // => [ 7, 8 ]
   */
  unsafeLoad<U extends Layout>(this: Ptr<U> & IfUnsized<U>): Init<WithLength<U, number>>;
  /**
   * Gives a written place over a struct that someone else wrote, with `count` elements in its `flexible` tail.
   *
   * @throws A `MemoryError`: `out-of-bounds` if the memory ends first, or `invalid-value` if the bytes are no value.
   * @example
   * const List = struct({ kind: u8, items: flexible(u8) });
   * memoryOver(Uint8Array.of(1, 7, 8)).ptr(List).unsafeLoad(2).read("items"); // => [ 7, 8 ]
   */
  unsafeLoad<U extends Layout, N extends number = number>(
    this: Ptr<U> & IfUnsized<U>,
    count: N | bigint,
  ): Init<WithLength<U, N>>;
  /**
   * Gives a written array over `count` elements that someone else wrote. It takes your word for that, and checks that
   * they are values.
   *
   * @throws A `MemoryError`: `invalid-value` if they are none, or `out-of-bounds` or `misaligned` if the pointer does
   * not suit them.
   * @example
   * memoryOver(Uint8Array.of(7, 8, 9)).ptr(u8).unsafeLoad(2).read(); // => [ 7, 8 ]
   */
  unsafeLoad<N extends number = number>(count: N | bigint): Init<ArrayOf<T, N>>;
  /**
   * Gives a written place over bytes that someone else wrote. It takes your word for that, and checks that they are a
   * value.
   *
   * @throws A `MemoryError`: `invalid-value` if they are none, or `out-of-bounds` or `misaligned` if the pointer does
   * not suit the layout.
   * @example
   * memoryOver(Uint8Array.of(7, 0)).ptr(u16).unsafeLoad().read(); // => 7
   */
  unsafeLoad(): Init<T>;
  /**
   * Gives a pointer that is `count` elements further on, or back if that is negative. It may point just past the end.
   *
   * @throws A `MemoryError`: `out-of-bounds` if it would leave the bytes that this pointer may reach.
   * @example
   * allocate(8, 4).ptr(u32).add(1).address; // => 4
   */
  add(count: number | bigint): Ptr<T>;
  /**
   * Gives a pointer that is `count` bytes further on, or back if that is negative.
   *
   * @throws A `MemoryError`: `out-of-bounds` if it would leave the bytes that this pointer may reach.
   * @example
   * allocate(8, 4).ptr(u32).byteAdd(1).address; // => 1
   */
  byteAdd(count: number | bigint): Ptr<T>;
  /**
   * Gives a pointer to the same byte, as another layout.
   *
   * @throws A `MemoryError`: `invalid-layout` if the argument is no layout.
   * @example
   * ptrTo(init(u16, 0x0102)).cast(u8).read(); // => 2
   */
  cast<U extends Layout>(layout: U): Ptr<U>;
  /**
   * Gives a pointer to the part at a path. It may reach the same bytes as this one.
   *
   * @throws A `MemoryError`: `out-of-bounds` for an unknown path.
   * @example
   * ptrTo(init(struct({ x: u8, y: u8 }), { x: 1, y: 2 })).field("y").read(); // => 2
   */
  field<K extends Key>(path: PathArgument<T, K>): Ptr<PartAt<T, K>>;
  /**
   * Gives the value, and moves its boxed parts out. For bytes that foreign code wrote, use `unsafeLoad`.
   *
   * @throws A `MemoryError`: `uninit-read` or `invalid-value` unless the bytes are a written value, or `out-of-bounds`
   * or `misaligned` if the pointer does not suit the layout.
   * @example
   * ptrTo(init(u8, 7)).read(); // => 7
   * ptrTo(uninit(u8)).read(); // throws uninit-read
   */
  read(): Value<T>;
  /**
   * `read` at any alignment.
   *
   * @throws A `MemoryError`: `uninit-read` or `invalid-value` unless the bytes are a written value, or `out-of-bounds`.
   * @example
   * ptrTo(init(array(u8, 3), [0, 7, 0])).byteAdd(1).cast(u16).readUnaligned(); // => 7
   */
  readUnaligned(): Value<T>;
  /**
   * Writes the value, and makes its padding unwritten.
   *
   * @throws A `MemoryError`: `invalid-value` if the value does not fit, `out-of-bounds` or `misaligned` if the pointer
   * does not suit the layout, or `leak` over a boxed value that needs its drop.
   * @example
   * const pointer = allocate(4, 4).ptr(u32);
   * pointer.write(7);
   * pointer.read(); // => 7
   */
  write<const V>(value: ValueArgument<T, V>): void;
  /**
   * `write` at any alignment.
   *
   * @throws A `MemoryError`: `invalid-value` if the value does not fit, `out-of-bounds`, or `leak` over a boxed value
   * that needs its drop.
   * @example
   * const pointer = allocate(8, 4).ptr(u32, 1);
   * pointer.writeUnaligned(7);
   * pointer.readUnaligned(); // => 7
   */
  writeUnaligned<const V>(value: ValueArgument<T, V>): void;
  /**
   * Sets every byte of `count` elements, as C's `memset` does. The bytes need not be values until they are read.
   *
   * @throws A `MemoryError`: `invalid-value` unless `byte` is from 0 to 255, `out-of-bounds`, `misaligned`, or `leak`
   * over a boxed value that needs its drop.
   * @example
   * const pointer = allocate(4, 2).ptr(u16);
   * pointer.writeBytes(0xff, 2);
   * pointer.read(); // => 65535
   */
  writeBytes(byte: number, count: number | bigint): void;
  /**
   * Copies `count` elements, as C's `memmove` does. A byte that is unwritten here becomes unwritten there.
   *
   * @throws A `MemoryError`: `out-of-bounds`, `misaligned`, or `leak` over a boxed value that needs its drop.
   * @example
   * const place = init(array(u8, 3), [1, 2, 3]);
   * const first = ptrTo(place).cast(u8);
   * first.copyTo(first.add(1), 2);
   * place.read(); // => [ 1, 1, 2 ]
   */
  copyTo(destination: Ptr<T>, count: number | bigint): void;
  /**
   * `copyTo` for ranges that must not overlap, as with C's `memcpy`.
   *
   * @throws A `MemoryError`: `overlap` if they do, and otherwise what `copyTo` throws.
   * @example
   * const first = allocate(3, 1).ptr(u8);
   * first.copyToNonoverlapping(first.add(1), 2); // throws overlap
   */
  copyToNonoverlapping(destination: Ptr<T>, count: number | bigint): void;
  /**
   * Exchanges two elements, with the record of which of their bytes are written.
   *
   * @throws A `MemoryError`: `out-of-bounds` or `misaligned` if either pointer does not suit the layout.
   * @example
   * const [a, b] = [init(u8, 1), init(u8, 2)];
   * ptrTo(a).swap(ptrTo(b));
   * a.read(); // => 2
   */
  swap(other: Ptr<T>): void;
  /**
   * Drops the boxed values here. Plain data stays as it is.
   *
   * @throws A `MemoryError`: `use-after-move` if one is already gone. An error from a `drop` hook passes through.
   * @example
   * const closed: string[] = [];
   * ptrTo(init(boxed<string>({ drop: (name) => closed.push(name) }), "log.txt")).dropInPlace();
   * closed; // => [ 'log.txt' ]
   */
  dropInPlace(): void;
}

/** Where foreign code should write. */
export interface OutTarget {
  /** The place's own bytes, to pass to an FFI. */
  readonly bytes: Uint8Array;
  /** The place's address in an arena or a `WebAssembly.Memory`, and elsewhere its offset in its memory. */
  readonly address: number;
}

/** The options of `outParam`. */
export interface OutParamOptions {
  /** Calls twice, over complementary patterns, to find bytes that the callee never writes. For tests. */
  readonly verify?: boolean;
  /** Leaves the written slots for the callee to read, such as a size field, and puts them back if it fails. */
  readonly keep?: boolean;
}
