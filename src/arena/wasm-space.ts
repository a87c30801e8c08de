import { createBits, setBits } from "../memory/bits.js";
import { currentBytes } from "../memory/borrowed.js";
import { throwAll } from "../memory/discard.js";
import { expected, MemoryError } from "../memory/errors.js";
import { type Address, showAddress } from "../memory/provenance.js";
import { MAX_MEMORY_BYTES, NO_BYTES, Store, zeroBytes } from "../memory/store.js";
import { parseAddress } from "./addresses.js";
import { type Allocation, footprint, type Space } from "./space.js";

/** The views of one memory, which every block of every arena in it shares. */
class Views {
  bytes = NO_BYTES.bytes;
  view = NO_BYTES.view;
  bits = NO_BYTES.bits;
  readonly reopen = following(this);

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
}

function following(views: Views): Store["reopen"] {
  return function (end, path) {
    if (!views.reach(this.base + end))
      throw new MemoryError("out-of-bounds", "the memory has shrunk from under this block", path);
    // Not the bits: a block's state stays in the map that it began in, so that growth copies nothing.
    this.bytes = views.bytes;
    this.view = views.view;
  };
}

const viewsOf = /* @__PURE__ */ new WeakMap<object, Views>();

/** A WebAssembly memory, with the module's own allocator. */
export class WasmSpace implements Space {
  readonly identity: unknown;
  /** A 64-bit module shows itself by the `bigint` that its allocator returns. */
  wide = false;
  readonly #views: Views;
  readonly #alloc: (size: number, align: number) => unknown;
  readonly #free: (address: Address, size: number, align: number) => unknown;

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

  allocate(size: number, align: number): Allocation {
    const bytes = footprint(size);
    // A 32-bit allocator would see only the low bits of a larger size.
    if (bytes >= MAX_MEMORY_BYTES) throw new MemoryError("limit", `a block is below 4 GiB, and this has ${size} bytes`);
    const alloc = this.#alloc;
    const result = alloc(bytes, align);
    const address = parseAddress(result);
    if (address === undefined) throw new MemoryError("invalid-value", expected("alloc to return an address", result));
    if (address === 0) throw new MemoryError("limit", `alloc returned 0: it could not allocate ${bytes} bytes`);
    this.wide = typeof result === "bigint";
    try {
      return { store: this.#storeAt(address, size, align), address };
    } catch (error) {
      try {
        this.#giveBack(address, size, align);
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
      const detail = `expected alignment ${align}, and alloc returned ${showAddress(address)}; pass one that follows its second argument, as aligned_alloc can`;
      throw new MemoryError("misaligned", detail);
    }
    zeroBytes(views, address, size);
    setBits(views.bits, address, address + size, false);
    return new Store(views, address, size, align, views.reopen);
  }

  #giveBack(address: Address, size: number, align: number): void {
    const free = this.#free;
    free(this.wide ? BigInt(address) : address, footprint(size), align);
  }

  free({ address, store }: Allocation): void {
    this.#giveBack(address, store.size, store.align);
  }

  release(): void {}

  bytesAt(address: Address, length: number): Uint8Array {
    const start = Number(address);
    this.#views.reach(start + length);
    return this.#views.bytes.subarray(start, start + length);
  }
}
