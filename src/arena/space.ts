import type { Address } from "../memory/provenance.js";
import type { Store } from "../memory/store.js";

export interface Allocation {
  /** All zero and unwritten. */
  readonly store: Store;
  readonly address: Address;
}

/** An address space and its allocator: all that differs between the kinds of arena. */
export interface Space {
  /** The same for two spaces in which an address means the same byte. */
  readonly identity: unknown;
  /** Whether a user sees its addresses as `bigint`. */
  readonly wide: boolean;
  allocate(size: number, align: number): Allocation;
  /** Called once for each allocation that is not released, after its store has ended. */
  free(allocation: Allocation): void;
  /** Gives an allocation to foreign code, before its store ends. */
  release(allocation: Allocation): void;
  /** A view of bytes that no block holds. It is shorter where the memory is known to end. */
  bytesAt(address: Address, length: number): Uint8Array;
  /** Whether `bytesAt` gives a copy and no view. */
  givesCopies?(): boolean;
  /** Settles `wide`, where that is not yet known. */
  learnWidth?(): void;
}

/** A block of no bytes takes one, so that its address is its own and is not null. */
export const footprint = (size: number): number => size || 1;
