import type { LayoutOnly, ValueArgument } from "../calculus/inputs.js";
import type { Of } from "../calculus/phantoms.js";
import type { Sized } from "../layouts/flexible.js";
import type { Fields, Layout, SomeLayout } from "../layouts/layout.js";
import type { CString, TextOptions } from "../layouts/text.js";
import type { Disposer } from "./disposer.js";
import type { Init, Uninit } from "./place.js";
import type { Exposable, Proof } from "./proofs.js";
import type { Ptr } from "./raw.js";
import type { Fresh, Zeroed } from "./states.js";

/** A module's memory and allocator. C's `malloc` and `free` fit, as do Rust's, which use every argument. */
export interface WasmAllocator<Address extends number | bigint = number> {
  /** The `WebAssembly.Memory` itself, and not its `buffer`. */
  readonly memory: { readonly buffer: ArrayBufferLike; grow(delta: never): unknown };
  /** Gives 0 if it cannot allocate. */
  readonly alloc: (size: number, align: number) => Address;
  readonly free: (address: Address, size: number, align: number) => unknown;
}

/** The two things that an arena needs of an FFI. With koffi they are `koffi.address` and `koffi.view`. */
export interface NativeAccess {
  /** The address of the first of these bytes. */
  readonly addressOf: (bytes: Uint8Array) => number | bigint;
  /** A buffer over foreign memory, not a copy of it. */
  readonly bytesAt: (address: bigint, length: number) => ArrayBufferLike;
}

/** The editor completes an unfinished call of `arena` from this overload alone, so it lists the other options too. */
export interface NativeOptions extends NativeAccess {
  readonly memory?: undefined;
  readonly alloc?: undefined;
  readonly free?: undefined;
}

/** A pointer that is stored in a block, and is not null. */
export interface LinkInfo<Address extends number | bigint = number | bigint> {
  readonly path: string;
  /** From the start of the block. */
  readonly offset: number;
  readonly address: Address;
  /** The `id` of the block that it leads into, unless that is none of this arena's. */
  readonly target: number | undefined;
  /** That block was freed. */
  readonly dangling: boolean;
}

/** A live block of an arena. */
export interface BlockInfo<Address extends number | bigint = number | bigint> {
  /** Counts the arena's blocks from 1. Unlike an address, it is never reused. */
  readonly id: number;
  readonly address: Address;
  readonly size: number;
  readonly place: Uninit<Layout>;
  readonly links: LinkInfo<Address>[];
}

/** Allocates blocks of memory that foreign code can reach, and frees them together. */
export interface Arena<out Address extends number | bigint = number | bigint> extends Disposer {
  /**
   * Gives a place in a new block, with nothing written. If the layout needs no write, the place is an `Init`.
   *
   * @throws A `MemoryError`: `limit` if there is no memory for it, or `use-after-free` if the arena was dropped.
   * @example
   * using heap = arena();
   * heap.uninit(struct({ x: u8, y: u8 })).write("x", 1).read("x"); // => 1
   */
  uninit<T extends Layout | Fields = Layout>(layout: T & LayoutOnly<T>): Fresh<T>;
  /**
   * Gives a place in a new block that holds a value.
   *
   * @throws A `MemoryError`: `invalid-value` if the value does not fit, which leaves no block, or `limit` if there is
   * no memory for it.
   * @example
   * using heap = arena();
   * heap.init(array(u8, 2), [1, 2]).read(); // => [ 1, 2 ]
   */
  init<T extends SomeLayout = Layout, const V = unknown>(layout: T & Sized<T>, value: ValueArgument<T, V>): Init<T>;
  /**
   * Gives a place in a new block in which every byte is 0. A part counts as written only if zero is a value of it.
   *
   * @throws A `MemoryError`: `limit` if there is no memory for it, or `use-after-free` if the arena was dropped.
   * @example
   * using heap = arena();
   * heap.zeroed(struct({ flags: u32 })).read(); // => { flags: 0 }
   */
  zeroed<T extends SomeLayout = Layout>(layout: T & Sized<T>): Zeroed<T>;
  /**
   * Gives a place in a new block that holds a text and its NUL. Write it to a `pointer(cstring())` of the same
   * encoding.
   *
   * @throws A `MemoryError`: `invalid-value` if the text holds a NUL or a character that the encoding lacks, or `limit`
   * if there is no memory for it.
   * @example
   * using heap = arena();
   * const user = heap.init(struct({ name: wasm32.pointer(cstring()) }), { name: heap.string("Ada") });
   * user.read("name").unsafeLoad().read(); // => 'Ada'
   */
  string(text: string, options?: TextOptions): Init<CString>;
  /**
   * Gives the address of a place, to pass to foreign code. It compiles only if everything is written. At run time it
   * also follows the pointers that you stored, and checks their targets.
   *
   * @throws A `MemoryError`: `use-after-free` if it reaches a freed block, `uninit-read` for an unwritten target,
   * `out-of-bounds` if a count exceeds its target, or `invalid-value` for a place from elsewhere.
   * @example
   * using heap = arena();
   * const half = heap.uninit(struct({ x: u8, y: u8 })).write("x", 1);
   * heap.address(half); // compile error: unwritten: y
   * typeof heap.address(half.write("y", 2)); // => 'number'
   */
  address<S extends Of<Layout> = Init<Layout>>(place: Exposable<S>, ...proof: Proof<S>): Address;
  /**
   * Gives the address of a block as `address` does, and leaves that one block to foreign code. The arena will not free
   * it, and its places end.
   *
   * @throws A `MemoryError`: what `address` throws, or `invalid-value` if the place is only a part of a block.
   * @example
   * using heap = arena();
   * const place = heap.init(u8, 1);
   * heap.release(place);
   * place.read(); // throws use-after-free
   */
  release<S extends Of<Layout> = Init<Layout>>(place: Exposable<S>, ...proof: Proof<S>): Address;
  /**
   * Frees one block, and drops the boxed values in it.
   *
   * @throws A `MemoryError`: `use-after-free` if it was already freed, or `invalid-value` unless the place is a whole
   * block of this arena.
   * @example
   * using heap = arena();
   * const place = heap.init(u8, 1);
   * heap.free(place);
   * place.read(); // throws use-after-free
   */
  free(place: Uninit<Layout>): void;
  /**
   * Gives a pointer for an address that came from foreign code, or `null` for 0. Its `unsafeLoad` reads what is there.
   *
   * @throws A `MemoryError`: `out-of-bounds` if the number is no address.
   * @example
   * using heap = arena();
   * const address = heap.address(heap.init(u32, 7));
   * heap.ptr(u32, address)?.unsafeLoad().read(); // => 7
   */
  ptr<T extends Layout>(layout: T, address: number | bigint | null): Ptr<T> | null;
  /**
   * Lists the live blocks, oldest first, with the pointers in them. Use it to find a leak.
   *
   * @throws Nothing. A dropped arena has no blocks.
   * @example
   * using heap = arena();
   * heap.init(u32, 7);
   * heap.blocks().map((block) => block.size); // => [ 4 ]
   */
  blocks(): BlockInfo<Address>[];
  /**
   * Frees every block that remains, newest first, and ends the arena. `using` calls it.
   *
   * @throws What a `drop` hook or the allocator's `free` throws, after all blocks are freed. Several errors come as an
   * `AggregateError`.
   * @example
   * const heap = arena();
   * const place = heap.init(u8, 1);
   * heap.drop();
   * place.read(); // throws use-after-free
   */
  drop(): void;
}
