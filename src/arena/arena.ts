import type { Arena, NativeOptions, WasmAllocator } from "../../types/api/arena.js";
import type { Codec, Region, TextRules } from "../codec/codec.js";
import { codecOf } from "../codec/layout-value.js";
import { markZeroed } from "../codec/zero.js";
import { textRulesFor } from "../layouts/cstring.js";
import { write } from "../fast-paths/access.js";
import { expected, MemoryError, requireFunction } from "../memory/errors.js";
import { knownOptions } from "../memory/options.js";
import { NO_BYTES, type Store } from "../memory/store.js";
import { Place, regionOfPlace } from "../place/place.js";
import { DISPOSE } from "../place/host-symbols.js";
import { cursorOf, toPtr } from "../raw/pointer.js";
import { pointeeOf } from "../raw/unsized.js";
import { withSymbol } from "../raw/with-symbol.js";
import { parseAddress } from "./addresses.js";
import { Block } from "./block.js";
import { describeBlock } from "./describe-blocks.js";
import { handOver } from "./hand-over.js";
import { Heap } from "./heap.js";
import { NativeBackend } from "./native-backend.js";
import { OwnBackend } from "./own-backend.js";
import { requireCounts } from "./pointer-map.js";
import type { Backend } from "./backend.js";
import { WasmBackend } from "./wasm-backend.js";

let utf8: TextRules | undefined;

/** A new block is zeroed, which gives the NUL. */
function putText({ size, text: rules }: Codec, store: Store, offset: number, text: string): void {
  store.open(offset + size, "");
  rules!.put(text, store.view, store.base + offset, size / rules!.unitSize);
  store.mark(offset, offset + size);
}

function regionOfBlock(place: unknown): Region {
  const region = Place.regionOf(place);
  if (region !== undefined) return region;
  if (cursorOf(place))
    throw new MemoryError("invalid-value", "expected a place, found a Ptr; its unsafeLoad() gives one");
  return regionOfPlace(place);
}

class ArenaValue {
  readonly #heap: Heap;

  constructor(heap: Heap) {
    this.#heap = heap;
  }

  #allocate(codec: Codec): Block {
    requireCounts(codec);
    return this.#heap.allocate(codec);
  }

  /** The live block that a place lies in. */
  #blockOf({ store }: Region): Block {
    const block = Block.of(store);
    if (!block || !this.#heap.admits(block)) {
      const found = block ? "another arena" : "no arena";
      throw new MemoryError("invalid-value", `expected a place from this arena, found one from ${found}`);
    }
    if (store.hasEnded) store.open(0, "");
    if (!block.owned) this.#heap.requireOpen();
    return block;
  }

  #wholeBlockOf(region: Region, operation: string): Block {
    const block = this.#blockOf(region);
    const isOwn = block.owned && block.heap === this.#heap;
    if (isOwn && region.offset === 0 && region.codec.size === block.size) return block;
    const found = isOwn
      ? "a part of one"
      : block.owned
        ? "one of another arena"
        : "foreign memory, which is for foreign code to free";
    throw new MemoryError("invalid-value", `${operation} takes a whole block of this arena, and this is ${found}`);
  }

  uninit(layout: unknown): Place {
    const codec = codecOf(layout);
    return new Place(codec, this.#allocate(codec).store, 0);
  }

  /** A place in a new block, which `fill` writes to. If that fails, no block is left. */
  #filled<Content>(
    codec: Codec,
    fill: (codec: Codec, store: Store, offset: 0, content: Content) => void,
    content: Content,
  ): Place {
    const block = this.#allocate(codec);
    try {
      fill(codec, block.store, 0, content);
    } catch (error) {
      this.#heap.abandon(block, error);
    }
    return new Place(codec, block.store, 0);
  }

  init(layout: unknown, value: unknown): Place {
    return this.#filled(codecOf(layout), write, value);
  }

  zeroed(layout: unknown): Place {
    return this.#filled(
      codecOf(layout),
      (codec, store, offset) => markZeroed({ codec, store, offset, path: "" }),
      undefined,
    );
  }

  string(text: unknown, options?: unknown): Place {
    const rules = options === undefined ? (utf8 ??= textRulesFor(undefined)) : textRulesFor(options);
    const length = typeof text === "string" ? rules.put(text, NO_BYTES.view, 0, 0) : undefined;
    if (length === undefined)
      throw new MemoryError("invalid-value", expected(`a string that ${rules.format} can hold, with no NUL`, text));
    return this.#filled(rules.sized(length + 1), putText, text as string);
  }

  address(place: unknown): number | bigint {
    const region = regionOfBlock(place);
    const block = this.#blockOf(region);
    handOver(block, region.offset, region.codec, "value");
    return block.addressAt(region.offset);
  }

  release(place: unknown): number | bigint {
    const region = regionOfBlock(place);
    const block = this.#wholeBlockOf(region, "release");
    handOver(block, region.offset, region.codec, "value");
    this.#heap.release(block);
    return block.addressAt(0);
  }

  free(place: unknown): void {
    this.#heap.free(this.#wholeBlockOf(regionOfBlock(place), "free"));
  }

  ptr(layout: unknown, given: unknown): unknown {
    const codec = pointeeOf(layout);
    this.#heap.requireOpen();
    // An FFI gives `null` for a null pointer.
    const address = given === null ? 0 : parseAddress(given);
    if (address === undefined) throw new MemoryError("out-of-bounds", expected("an address", given));
    if (address === 0) return null;
    if (typeof given === "bigint") this.#heap.backend.learnWidth?.();
    const { bounds, offset } = this.#heap.locate(address);
    return toPtr(codec, bounds, offset);
  }

  blocks(): unknown {
    return this.#heap.blocks().map(describeBlock);
  }

  drop(): void {
    this.#heap.drop();
  }
}

const DisposableArena = /* @__PURE__ */ withSymbol(ArenaValue, DISPOSE, "drop");

export const toArena = <Address extends number | bigint>(heap: Heap): Arena<Address> =>
  new DisposableArena(heap) as unknown as Arena<Address>;

function refuseToAllocate(): never {
  throw new MemoryError("limit", "this arena only follows addresses; to allocate, give it alloc and free too");
}

function backendFor(options: unknown): Backend {
  if (options === undefined) return new OwnBackend();
  if (typeof options === "object" && options && ("addressOf" in options || "bytesAt" in options)) {
    const { addressOf, bytesAt } = knownOptions(options, ["addressOf", "bytesAt"], "invalid-value");
    requireFunction(addressOf, "addressOf");
    requireFunction(bytesAt, "bytesAt");
    return new NativeBackend(addressOf, bytesAt);
  }
  const { memory, alloc, free } = knownOptions(options, ["memory", "alloc", "free"], "invalid-value");
  if (!memory) throw new MemoryError("invalid-value", expected("a WebAssembly.Memory", memory), "memory");
  if (alloc === undefined && free === undefined) return new WasmBackend(memory, refuseToAllocate, refuseToAllocate);
  requireFunction(alloc, "alloc");
  requireFunction(free, "free");
  return new WasmBackend(memory, alloc, free);
}

/**
 * Makes an arena, which allocates blocks that can point to each other and frees them together. This one has an address
 * space of its own, for tests and lessons. To call C, use the `arena()` of a library.
 *
 * @throws Nothing.
 * @example
 * using heap = arena();
 * const Job = struct({ input: wasm32.pointer(u8) });
 * heap.init(Job, { input: heap.init(u8, 7) }).read("input").read(); // => 7
 */
export function arena(): Arena<number>;
/**
 * Makes an arena in native memory, which it reaches through two functions of an FFI.
 *
 * @throws A `MemoryError`: `invalid-value` if either function is missing.
 * @example
 * using heap = arena({ addressOf: koffi.address, bytesAt: koffi.view });
 * koffi.decode(heap.address(heap.init(u32, 7)), "uint32_t"); // => 7
 */
export function arena(ffi: NativeOptions): Arena<bigint>;
/**
 * Makes an arena that only follows addresses in a WebAssembly memory, as a WASI host needs. Allocating in it is
 * `limit`.
 *
 * @throws A `MemoryError`: `invalid-value` if `memory` is no `WebAssembly.Memory`.
 * @example
 * const memory = new WebAssembly.Memory({ initial: 1 });
 * new Uint8Array(memory.buffer)[16] = 7;
 * arena({ memory }).ptr(u8, 16)?.unsafeLoad().read(); // => 7
 */
export function arena(module: Pick<WasmAllocator, "memory"> & { alloc?: never; free?: never }): Arena<number>;
/**
 * Makes an arena in a WebAssembly module's memory, on the module's own allocator, such as its `malloc` and `free`.
 *
 * @throws A `MemoryError`: `invalid-value` if `memory` is no `WebAssembly.Memory`, or if a function is missing.
 * @example
 * const memory = new WebAssembly.Memory({ initial: 1 });
 * using heap = arena({ memory, alloc: () => 1024, free: () => {} });
 * heap.address(heap.init(u8, 7)); // => 1024
 */
export function arena<Address extends number | bigint = number>(module: WasmAllocator<Address>): Arena<Address>;
export function arena(options?: unknown): unknown {
  return toArena(new Heap(backendFor(options)));
}
