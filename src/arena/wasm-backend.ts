import { roundUp } from "../codec/alignment.js";
import { createBits } from "../memory/bits.js";
import { currentBytes } from "../memory/borrowed.js";
import { throwAll } from "../memory/discard.js";
import { expected, MemoryError } from "../memory/errors.js";
import { type Address, showAddress } from "../memory/provenance.js";
import { MAX_MEMORY_BYTES, NO_BYTES, type Source, type Store } from "../memory/store.js";
import { parseAddress } from "./addresses.js";
import { type Allocation, clearedStore, footprint, type Backend } from "./backend.js";

/** Every `malloc` aligns to this much, and Emscripten's to no more. */
const MALLOC_ALIGN = 8;
const ALIGNING_ALLOC = "pass alloc: (size, align) => aligned_alloc(align, Math.ceil(size / align) * align)";

/** The views of one memory, which every block of every arena in it shares. */
class Views implements Source {
  bytes = NO_BYTES.bytes;
  view = NO_BYTES.view;
  bits = NO_BYTES.bits;

  constructor(readonly memory: unknown) {
    this.reach(1);
  }

  /** Follows the memory's growth, and says whether it has the bytes below `end`. */
  reach(end: number): boolean {
    if (this.bytes[end - 1] !== undefined) return true;
    const bytes = (this.bytes = currentBytes(this.memory));
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    if (bytes.length > this.bits.length * 32) this.bits = createBits(Math.min(bytes.length * 2, MAX_MEMORY_BYTES));
    return end <= bytes.length;
  }

  follow(store: Store, end: number, path: string): void {
    if (!this.reach(store.base + end))
      throw new MemoryError("out-of-bounds", "the memory has shrunk from under this block", path);
    // Not the bits: a block's state stays in the map that it began in, so that growth copies nothing.
    store.bytes = this.bytes;
    store.view = this.view;
  }
}

const viewsOf = /* @__PURE__ */ new WeakMap<object, Views>();

/** A WebAssembly memory, with the module's own allocator. */
export class WasmBackend implements Backend {
  readonly identity: unknown;
  /** A 64-bit module shows itself by the `bigint` that its allocator returns. */
  wide = false;
  #knowsWidth = false;
  /** The blocks that lie inside a larger allocation, to be aligned: by their address, where that starts and its size. */
  #padded: Map<Address, readonly [start: number, bytes: number]> | undefined;
  readonly #views: Views;
  readonly #alloc: (size: number, align: number) => unknown;
  readonly #free: (address: Address, bytes: number, align: number) => unknown;

  constructor(memory: unknown, alloc: (...args: unknown[]) => unknown, free: (...args: unknown[]) => unknown) {
    let views = viewsOf.get(memory as object);
    if (!views) {
      views = new Views(memory);
      viewsOf.set(memory as object, views);
    }
    this.identity = memory;
    this.#views = views;
    this.#alloc = alloc;
    this.#free = free;
  }

  #request(bytes: number, align: number): Address {
    // A 32-bit allocator would see only the low bits of a larger size.
    if (bytes >= MAX_MEMORY_BYTES)
      throw new MemoryError("limit", `a block is below 4 GiB, and this has ${bytes} bytes`);
    const alloc = this.#alloc;
    const result = alloc(bytes, align);
    const address = parseAddress(result);
    if (address === undefined) throw new MemoryError("invalid-value", expected("alloc to return an address", result));
    if (address === 0) throw new MemoryError("limit", `alloc returned 0: it could not allocate ${bytes} bytes`);
    this.wide = typeof result === "bigint";
    this.#knowsWidth = true;
    return address;
  }

  /** `malloc` ignores the alignment. Where it falls short, it is asked again for enough to hold an aligned block. */
  #requestAligned(bytes: number, align: number): Address {
    const first = this.#request(bytes, align);
    if (align <= MALLOC_ALIGN || typeof first !== "number" || first % align === 0) return first;
    this.#giveBack(first, bytes, align);
    const start = Number(this.#request(bytes + align - 1, align));
    const address = roundUp(start, align);
    (this.#padded ??= new Map()).set(address, [start, bytes + align - 1]);
    return address;
  }

  allocate(size: number, align: number): Allocation {
    const address = this.#requestAligned(footprint(size), align);
    try {
      return { store: this.#storeAt(address, size, align), address };
    } catch (error) {
      try {
        this.#giveBack(address, footprint(size), align);
      } catch (second) {
        throwAll([error, second]);
      }
      throw error;
    }
  }

  #storeAt(address: Address, size: number, align: number): Store {
    const views = this.#views;
    if (typeof address !== "number" || !views.reach(address + footprint(size))) {
      const detail = `alloc returned ${showAddress(address)}, and the memory ends before ${size} bytes there; pass the memory that it allocates in`;
      throw new MemoryError("out-of-bounds", detail);
    }
    if (address & (align - 1)) {
      const detail = `expected alignment ${align}, and alloc returned ${showAddress(address)}; ${ALIGNING_ALLOC}`;
      throw new MemoryError("misaligned", detail);
    }
    return clearedStore(views, address, size, align, views);
  }

  #giveBack(address: Address, bytes: number, align: number): void {
    const padded = this.#padded?.get(address);
    if (padded) {
      this.#padded!.delete(address);
      [address, bytes] = padded;
    }
    const free = this.#free;
    free(this.wide ? BigInt(address) : address, bytes, align);
  }

  free({ address, store }: Allocation): void {
    this.#giveBack(address, footprint(store.size), store.align);
  }

  release({ address }: Allocation): void {
    if (!this.#padded?.has(address)) return;
    const detail = `foreign code could not free this block, which lies inside a larger one to be aligned; ${ALIGNING_ALLOC}`;
    throw new MemoryError("misaligned", detail);
  }

  learnWidth(): void {
    if (this.#knowsWidth) return;
    this.#knowsWidth = true;
    try {
      this.#giveBack(this.#request(1, 1), 1, 1);
    } catch {
      // An allocator that gives nothing cannot change the type of an address later either.
    }
  }

  bytesAt(address: Address, length: number): Uint8Array {
    const start = Number(address);
    this.#views.reach(start + length);
    return this.#views.bytes.subarray(start, start + length);
  }
}
