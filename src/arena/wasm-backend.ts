import { roundUp } from "../codec/alignment.js";
import { createBits } from "../memory/bits.js";
import { currentBytes } from "../memory/borrowed.js";
import { throwAll } from "../memory/discard.js";
import { expected, MemoryError } from "../memory/errors.js";
import { type Address, showAddress } from "../memory/provenance.js";
import { MAX_MEMORY_BYTES, NO_BYTES, type Source, type Store } from "../memory/store.js";
import { AddressSpace } from "./address-space.js";
import { parseAddress } from "./addresses.js";
import { type Allocation, clearedStore, footprint, type Backend } from "./backend.js";

/** Every `malloc` aligns to this much, and Emscripten's to no more. */
const MALLOC_ALIGN = 8;
const ALIGNING_ALLOC = "pass alloc: (size, align) => aligned_alloc(align, Math.ceil(size / align) * align)";

/** The views of one memory, which every block of every arena in it shares. */
export class Views implements Source {
  bytes = NO_BYTES.bytes;
  view = NO_BYTES.view;
  bits = NO_BYTES.bits;
  readonly space: AddressSpace;

  constructor(readonly memory: unknown) {
    this.space = new AddressSpace(memory);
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

// These stand apart, since an engine inlines only so much into a call.
const tooLarge = (bytes: number): MemoryError =>
  new MemoryError("limit", `a block is below 4 GiB, and this has ${bytes} bytes`);

const noAddress = (result: unknown, address: Address | undefined, bytes: number): MemoryError =>
  address === undefined
    ? new MemoryError("invalid-value", expected("alloc to return an address", result))
    : new MemoryError("limit", `alloc returned 0: it could not allocate ${bytes} bytes`);

/** A WebAssembly memory, with the module's own allocator. */
export class WasmBackend implements Backend {
  readonly space: AddressSpace;
  /** A 64-bit module shows itself by the `bigint` that its allocator returns. */
  wide = false;
  #knowsWidth = false;
  /** The blocks that lie inside a larger allocation, to be aligned: by their address, where that starts and its size. */
  #padded: Map<Address, readonly [start: number, bytes: number]> | undefined;
  readonly views: Views;
  readonly #alloc: (size: number, align: number) => unknown;
  readonly #free: (address: Address, bytes: number, align: number) => unknown;

  constructor(memory: unknown, alloc: (...args: unknown[]) => unknown, free: (...args: unknown[]) => unknown) {
    let views = viewsOf.get(memory as object);
    if (!views) {
      views = new Views(memory);
      viewsOf.set(memory as object, views);
    }
    this.space = views.space;
    this.views = views;
    this.#alloc = alloc;
    this.#free = free;
  }

  #request(bytes: number, align: number): Address {
    // A 32-bit allocator would see only the low bits of a larger size.
    if (bytes >= MAX_MEMORY_BYTES) throw tooLarge(bytes);
    const alloc = this.#alloc;
    const result = alloc(bytes, align);
    const address = parseAddress(result);
    if (!address) throw noAddress(result, address, bytes);
    this.wide = typeof result === "bigint";
    this.#knowsWidth = true;
    return address;
  }

  #suits(address: Address, bytes: number, align: number): address is number {
    return typeof address === "number" && (address & (align - 1)) === 0 && this.views.reach(address + bytes);
  }

  /** The address of aligned bytes within the memory, as the allocator left them. */
  reserve(bytes: number, align: number): number {
    const address = this.#request(bytes, align);
    return this.#suits(address, bytes, align) ? address : this.#reserveInstead(address, bytes, align);
  }

  /** `malloc` ignores the alignment. Where it falls short, it is asked again for enough to hold an aligned block. */
  #reserveInstead(address: Address, bytes: number, align: number): number {
    if (align > MALLOC_ALIGN && typeof address === "number" && address % align !== 0) {
      this.giveBack(address, bytes, align);
      const start = Number(this.#request(bytes + align - 1, align));
      address = roundUp(start, align);
      (this.#padded ??= new Map()).set(address, [start, bytes + align - 1]);
      if (this.#suits(address, bytes, align)) return address;
    }
    const returned = `alloc returned ${showAddress(address)}`;
    const error = this.#suits(address, bytes, 1)
      ? new MemoryError("misaligned", `expected alignment ${align}, and ${returned}; ${ALIGNING_ALLOC}`)
      : new MemoryError(
          "out-of-bounds",
          `${returned}, and the memory ends before ${bytes} bytes there; pass the memory that it allocates in`,
        );
    try {
      this.giveBack(address, bytes, align);
    } catch (second) {
      throwAll([error, second]);
    }
    throw error;
  }

  giveBack(address: Address, bytes: number, align: number): void {
    const padded = this.#padded?.get(address);
    if (padded) this.#padded!.delete(address);
    const start = padded ? padded[0] : address;
    const free = this.#free;
    free(this.wide ? BigInt(start) : start, padded ? padded[1] : bytes, align);
  }

  allocate(size: number, align: number): Allocation {
    const address = this.reserve(footprint(size, align), align);
    return { store: clearedStore(this.views, address, size, align, this.views), address };
  }

  free({ address, store: { size, align } }: Allocation): void {
    this.giveBack(address, footprint(size, align), align);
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
      this.giveBack(this.#request(1, 1), 1, 1);
    } catch {
      // An allocator that gives nothing cannot change the type of an address later either.
    }
  }

  bytesAt(address: Address, length: number): Uint8Array {
    const start = Number(address);
    this.views.reach(start + length);
    return this.views.bytes.subarray(start, start + length);
  }
}
