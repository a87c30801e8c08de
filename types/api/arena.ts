import type { LayoutOnly, ValueArgument } from "../calculus/inputs.js";
import type { Of } from "../calculus/phantoms.js";
import type { Sized } from "../layouts/flexible.js";
import type { Fields, Layout } from "../layouts/layout.js";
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

/** Owns blocks in one address space, and frees them together. */
export interface Arena<out Address extends number | bigint = number | bigint> extends Disposer {
  /** A place in a new block, with nothing written. */
  uninit<T extends Layout | Fields = Layout>(layout: T & LayoutOnly<T>): Fresh<T>;
  /** A place in a new block that holds a value. A refused value leaves no block. */
  init<T extends Layout, const V>(layout: T & Sized<T>, value: ValueArgument<T, V>): Init<T>;
  /**
   * A place in a new block with every byte 0, as `zeroed` gives. Only slots for which zero is a value count as written.
   *
   * @throws `limit` if the arena cannot allocate, and `use-after-free` once it is dropped.
   * @example
   * ```ts
   * import { arena, struct, u32 } from "maybe-uninit";
   *
   * arena().zeroed(struct({ flags: u32 })).read(); // => { flags: 0 }
   * ```
   */
  zeroed<T extends Layout>(layout: T & Sized<T>): Zeroed<T>;
  /** A new block with a text and its NUL, for a `pointer(cstring())` of the same encoding. */
  string(text: string, options?: TextOptions): Init<CString>;
  /**
   * The hand-over: the address to pass to foreign code. It compiles once every slot is written, and
   * checks that all that it reaches through stored pointers is alive, written and long enough.
   */
  address<S extends Of<Layout> = Init<Layout>>(place: Exposable<S>, ...proof: Proof<S>): Address;
  /** `address`, and foreign code now owns this one block: the arena does not free it, and its handles end. */
  release<S extends Of<Layout> = Init<Layout>>(place: Exposable<S>, ...proof: Proof<S>): Address;
  /** Frees a block, and drops the boxed values in it. Any later use is `use-after-free`. */
  free(place: Uninit<Layout>): void;
  /** A pointer for an address that foreign code gave, or `null` for 0. */
  ptr<T extends Layout>(layout: T, address: number | bigint | null): Ptr<T> | null;
  /** The live blocks, oldest first, with the pointers in them. */
  blocks(): BlockInfo<Address>[];
  /** Frees every block that remains, and ends the arena. `using` calls it. */
  drop(): void;
}
