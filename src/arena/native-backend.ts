import { currentBytes } from "../memory/borrowed.js";
import { expected, MemoryError } from "../memory/errors.js";
import { type Address, addressPlus, lowBits } from "../memory/provenance.js";
import { type Backing, createBacking, detached, MAX_MEMORY_BYTES, type Source, Store } from "../memory/store.js";
import { AddressSpace } from "./address-space.js";
import { parseAddress } from "./addresses.js";
import { type Allocation, footprint, type Backend } from "./backend.js";

const CHUNK_BYTES = 4096;
const MAX_BYTES_IN_CHUNK = 1024;
const PROBE = 0xa5;

/** An `ArrayBuffer`, whose bytes no engine moves. Blocks are cut from it, and it is collected after the last. */
interface Chunk extends Backing {
  readonly address: Address;
  used: number;
}

const PROCESS = /* @__PURE__ */ new AddressSpace();

const released = /* @__PURE__ */ new Set<Uint8Array>();

const CHUNK_SOURCE: Source = {
  follow({ bytes }, _end, path) {
    if (bytes[0] === undefined) throw detached(path);
  },
};

/** The chunk in use, by `addressOf`. Arenas share it, since a new one costs more than a whole call. */
const currentChunks = /* @__PURE__ */ new WeakMap<object, { chunk: Chunk | undefined }>();

/** By `bytesAt`. */
const copiers = /* @__PURE__ */ new WeakMap<object, boolean>();

const gapToAlign = ({ address, used }: Chunk, align: number): number => -(lowBits(address) + used) & (align - 1);

/** The process's own memory, reached through the user's FFI. */
export class NativeBackend implements Backend {
  readonly space = PROCESS;
  readonly wide = true;
  readonly #addressOf: (bytes: Uint8Array) => unknown;
  readonly #bytesAt: (address: bigint, length: number) => unknown;
  readonly #current: { chunk: Chunk | undefined };

  constructor(addressOf: (...args: unknown[]) => unknown, bytesAt: (...args: unknown[]) => unknown) {
    this.#addressOf = addressOf;
    this.#bytesAt = bytesAt;
    let current = currentChunks.get(addressOf);
    if (!current) currentChunks.set(addressOf, (current = { chunk: undefined }));
    this.#current = current;
  }

  #createChunk(size: number): Chunk {
    if (size > MAX_MEMORY_BYTES) throw new MemoryError("limit", `a block is below 4 GiB, and this has ${size} bytes`);
    const backing = createBacking(size);
    const addressOf = this.#addressOf;
    const result = addressOf(backing.bytes);
    const address = parseAddress(result);
    if (!address) throw new MemoryError("invalid-value", expected("addressOf to return an address", result));
    return { ...backing, address, used: 0 };
  }

  /** A chunk with room for `size` bytes, however its next byte is aligned. */
  #chunkFor(size: number, align: number): Chunk {
    const needed = size + align - 1;
    if (needed > MAX_BYTES_IN_CHUNK) return this.#createChunk(needed);
    const current = this.#current.chunk;
    if (current?.bytes[current.used + needed - 1] !== undefined) return current;
    return (this.#current.chunk = this.#createChunk(CHUNK_BYTES));
  }

  allocate(size: number, align: number): Allocation {
    const chunk = this.#chunkFor(footprint(size, align), align);
    const base = chunk.used + gapToAlign(chunk, align);
    chunk.used = base + footprint(size, align);
    const store = new Store(chunk, base, size, align, "arena", CHUNK_SOURCE);
    return { store, address: addressPlus(chunk.address, base) };
  }

  /** That is left to the garbage collector. */
  free(): void {}

  /** Foreign code cannot free an engine's memory, so these bytes stay for as long as the process. */
  release({ store }: Allocation): void {
    released.add(store.bytes);
  }

  bytesAt(address: Address, length: number): Uint8Array {
    const bytesAt = this.#bytesAt;
    return currentBytes(bytesAt(BigInt(address), length)).subarray(0, length);
  }

  givesCopies(): boolean {
    if (!copiers.has(this.#bytesAt)) copiers.set(this.#bytesAt, this.#copiesAProbe());
    return copiers.get(this.#bytesAt)!;
  }

  /** A copy of a byte of our own shows its value, and not its next one. */
  #copiesAProbe(): boolean {
    try {
      const { bytes, address } = this.#createChunk(1);
      bytes[0] = PROBE;
      const seen = this.bytesAt(address, 1);
      bytes[0] = 0;
      return seen[0] === PROBE;
    } catch {
      // An FFI that reaches only foreign memory cannot be tried out, and is taken at its word.
      return false;
    }
  }
}
