import type { Arena, WasmAllocator } from "../api/arena.js";
import type { Disposer } from "../api/disposer.js";
import type { CallbackFunction } from "./arguments.js";
import type { BoundFunction } from "./calls.js";
import type { Signature } from "./signature.js";

/** What `bind` gives: a function for each signature, under the same key. */
export type Bound<Functions> = {
  readonly [K in keyof Functions]: Functions[K] extends infer F extends Signature ? BoundFunction<F> : never;
};

/** What `bindAsync` gives: the same functions, each of which gives a promise. */
export type BoundAsync<Functions> = {
  readonly [K in keyof Functions]: Functions[K] extends infer F extends Signature ? BoundFunction<F, true> : never;
};

declare const calls: unique symbol;

/** A C function pointer that lasts until it is dropped. */
export interface Callback<
  in out F extends Signature,
  out Address extends number | bigint = number | bigint,
> extends Disposer {
  readonly [calls]: F;
  /** The function pointer, for a struct's field. It is `use-after-free` once the callback is dropped. */
  readonly address: Address;
  /**
   * Ends the callback. `using` calls it, and a second call does nothing. C must not call the pointer afterwards.
   *
   * @throws Nothing.
   * @example
   * const tick = nativeLibrary(koffi, null).callback(func([], unit), () => {});
   * tick.drop();
   * tick.address; // throws use-after-free
   */
  drop(): void;
}

/** Foreign code that can be called: a shared library or a WebAssembly module. */
export interface Library<out Address extends number | bigint = number | bigint> {
  /** The platform that it runs on, as a triple such as `x86_64-linux-gnu`, or `wasm32`. A module's `forTarget` takes it. */
  readonly target: string;
  /**
   * Makes a typed function of each signature. Its key is the symbol, which is looked up at the first call.
   *
   * @throws A `MemoryError`: `invalid-layout` at a function's first call, if its symbol is missing or this library
   * cannot pass its types.
   * @example
   * const libc = nativeLibrary(koffi, null).bind({ abs: func([i32], i32) });
   * libc.abs(-3); // => 3
   */
  bind<Functions extends { readonly [K in keyof Functions]: Signature } = Record<string, Signature>>(
    functions: Functions,
  ): Bound<Functions>;
  /**
   * As `bind`, but each function gives a promise. Native C runs on another thread. A call holds all that it was given until it
   * settles, and a refusal is a rejection.
   *
   * @throws A `MemoryError`: `invalid-layout` for anything but signatures.
   * @example
   * const libc = nativeLibrary(koffi, null).bindAsync({ usleep: func([u32], i32) });
   * await libc.usleep(1000); // => 0
   */
  bindAsync<Functions extends { readonly [K in keyof Functions]: Signature } = Record<string, Signature>>(
    functions: Functions,
  ): BoundAsync<Functions>;
  /**
   * The address of a variable or a function, or `null` if the library has none. An arena's `ptr` follows a variable's.
   *
   * @throws A `MemoryError`: `invalid-value` if the name is no string.
   * @example
   * nativeLibrary(koffi, null).symbol("no_such_thing"); // => null
   */
  symbol(name: string): Address | null;
  /**
   * A bound function for a function pointer that C gave. Nothing can check that the signature is that function's.
   *
   * @throws A `MemoryError`: `invalid-value` for NULL or anything but an address, and `invalid-layout` as for `bind`.
   * @example
   * const lib = nativeLibrary(koffi, null);
   * lib.functionAt(func([i32], i32), lib.symbol("abs") ?? 0)(-3); // => 3
   */
  functionAt<F extends Signature>(signature: F, address: number | bigint): BoundFunction<F>;
  /**
   * A new arena in this library's memory, for places that C keeps or changes.
   *
   * @throws A `MemoryError`: `invalid-layout` if a WebAssembly module's memory cannot be found.
   * @example
   * using heap = nativeLibrary(koffi, null).arena();
   * typeof heap.address(heap.string("kept")); // => 'bigint'
   */
  arena(): Arena<Address>;
  /**
   * A C function pointer to a JavaScript function, for C to keep. It lasts until its `drop()`.
   *
   * @throws A `MemoryError`: `invalid-layout` if C cannot call back with this signature, and `limit` if there is no
   * room for another callback.
   * @example
   * using twice = nativeLibrary(koffi, null).callback(func([i32], i32), (n) => 2 * n);
   * typeof twice.address; // => 'bigint'
   */
  callback<F extends Signature>(signature: F, run: NoInfer<CallbackFunction<F>>): Callback<F, Address>;
}

/** What `nativeLibrary` uses of koffi 3. The module itself fits. */
export interface Koffi {
  load(
    path: string | null,
    options?: NativeLibraryOptions,
  ): { func(name: string, result: unknown, parameters: unknown[]): unknown; symbol?(name: string): unknown };
  address(bytes: unknown): bigint;
  view(address: unknown, length: number): ArrayBufferLike;
  decode(address: unknown, type: unknown, length?: number): unknown;
  sizeof(type: string): number;
  array(element: string, length: number, hint: "Typed"): unknown;
  struct(members: Record<string, unknown>): unknown;
  proto(result: unknown, parameters: unknown[]): unknown;
  pointer(target: unknown): unknown;
  register(callback: unknown, type: unknown): bigint;
  config?(): { readonly max_async_calls?: number };
  errno?(): number;
  unregister?(callback: bigint): void;
}

/** The options of `koffi.load`. */
export interface NativeLibraryOptions {
  /** Resolves the library's own symbols when they are first used. */
  readonly lazy?: boolean;
  /** Offers its symbols to libraries that are loaded later. */
  readonly global?: boolean;
  /** Makes it prefer its own symbols to those of the process. zlib needs this in Node, which has a copy of its own. */
  readonly deep?: boolean;
}

/** A `WebAssembly.Table` of functions. */
export interface FunctionTable {
  grow(delta: number): number;
  get?(index: number): unknown;
  readonly length?: number;
  set(index: number, value: unknown): void;
}

/** What `wasmLibrary` cannot find among a module's exports. */
export interface WasmLibraryOptions {
  readonly memory?: WasmAllocator["memory"];
  /** It is given a size and an alignment, and returns 0 if it cannot allocate. C's `malloc` fits. */
  readonly alloc?: WasmAllocator["alloc"];
  /** It is given the address, and the same size and alignment. C's `free` fits. */
  readonly free?: WasmAllocator["free"];
  /** The table that C's function pointers index. It must be able to grow. */
  readonly table?: FunctionTable;
}
