import { roundUp } from "../codec/alignment.js";
import { MemoryError } from "../memory/errors.js";
import { type Address, addressMinus, showAddress } from "../memory/provenance.js";
import { createStore, NO_BYTES, type Store } from "../memory/store.js";
import { AddressIndex } from "./address-index.js";
import { AddressSpace } from "./address-space.js";
import type { Allocation, Backend } from "./backend.js";

const MIN_CELL = 8;

/** Addresses are handed out in powers of two, so that a freed range suits the next block of its kind. */
const cellOf = ({ size, align }: Store): number => 2 ** Math.ceil(Math.log2(Math.max(size, align, MIN_CELL)));

/** Addresses that stand for ordinary stores. Like a real allocator, it reuses the last that was freed. */
export class OwnBackend implements Backend {
  readonly space = new AddressSpace();
  readonly wide = false;
  #top = 2 * MIN_CELL;
  /** Freed addresses, by the size of their cell. */
  readonly #spare = new Map<number, number[]>();
  readonly #released = new AddressIndex<{ address: Address; size: number; bytes: Uint8Array }>();

  allocate(size: number, align: number): Allocation {
    const store = createStore(size, align);
    const cell = cellOf(store);
    let address = this.#spare.get(cell)?.pop();
    if (address === undefined) {
      address = roundUp(this.#top, cell);
      this.#top = address + cell;
    }
    return { store, address };
  }

  free({ store, address }: Allocation): void {
    const cell = cellOf(store);
    const spare = this.#spare.get(cell) ?? [];
    spare.push(address as number);
    this.#spare.set(cell, spare);
  }

  release({ store, address }: Allocation): void {
    this.#released.add({ address, size: store.size, bytes: store.expose(0, store.size) });
  }

  bytesAt(address: Address, length: number): Uint8Array {
    const released = this.#released.find(address);
    if (released) return released.bytes.subarray(addressMinus(address, released.address)).subarray(0, length);
    for (const [cell, spare] of this.#spare) {
      if (spare.some((start) => start <= address && address < start + cell))
        throw new MemoryError("use-after-free", `the block at ${showAddress(address)} was freed`);
    }
    return NO_BYTES.bytes;
  }
}
