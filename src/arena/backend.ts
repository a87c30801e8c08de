import { setBits } from "../memory/bits.js";
import type { Address } from "../memory/provenance.js";
import { type Backing, type Source, Store } from "../memory/store.js";
import type { AddressSpace } from "./address-space.js";

export interface Allocation {
  /** All zero and unwritten. */
  readonly store: Store;
  readonly address: Address;
}

/** How an arena allocates in an address space, and views the rest of it: all that differs between the kinds of arena. */
export interface Backend {
  readonly space: AddressSpace;
  allocate(size: number, align: number): Allocation;
  /** Called once for each allocation that is not released, after its store has ended. */
  free(allocation: Allocation): void;
  /** Whether a user sees its addresses as `bigint`. */
  readonly wide: boolean;
  /** Gives an allocation to foreign code, before its store ends. */
  release(allocation: Allocation): void;
  /** A view of bytes that no block holds. It is shorter where the memory is known to end. */
  bytesAt(address: Address, length: number): Uint8Array;
  /** Whether `bytesAt` gives a copy and no view. */
  givesCopies?(): boolean;
  /** Settles `wide`, where that is not yet known. */
  learnWidth?(): void;
}

/** A block of no bytes takes room for one number, which C may expect there. So its address is its own, and is not null. */
export const footprint = (size: number, align = 1): number => size || align;

/** Up to here a loop beats the call that `fill` is. */
const MAX_BYTES_BY_LOOP = 128;

export function zeroBytes({ bytes, view }: Backing, start: number, size: number): void {
  const end = start + size;
  if (size < 4 || size > MAX_BYTES_BY_LOOP) return void bytes.fill(0, start, end);
  for (let at = start; at < end - 4; at += 4) view.setInt32(at, 0);
  view.setInt32(end - 4, 0);
}

/** The store of an allocation whose bytes were used before. */
export function clearedStore(backing: Backing, base: number, size: number, align: number, source: Source): Store {
  zeroBytes(backing, base, footprint(size, align));
  setBits(backing.bits, base, base + size, false);
  return new Store(backing, base, size, align, "arena", source);
}
