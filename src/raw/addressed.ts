import type { Region } from "../codec/codec.js";
import type { Address, Provenance } from "../memory/provenance.js";
import type { Store } from "../memory/store.js";
import type { Bounds } from "./bounds.js";

/** A byte, and how far a pointer to it may reach. */
export interface Position {
  readonly bounds: Bounds;
  readonly offset: number;
}

/** What raw pointers and `outParam` need of a store that lies in an arena's address space. */
export interface Addressed extends Provenance {
  readonly address: Address;
  /** The same for two stores in which an address means the same byte. */
  readonly addressSpace: unknown;
  /** Off for foreign memory, whose extent nobody knows. */
  readonly owned: boolean;
  /** The address of a byte, as the type that this address space uses. */
  addressAt(offset: number): number | bigint;
  /** Looks a byte up by its address alone. */
  locate(offset: number): Position;
  /** The bytes of foreign memory from an offset to the end of its page: as many as are safe to scan. */
  restOfPage(offset: number): Uint8Array;
  /** Where the FFI gives copies of foreign memory, lets go of the last one. */
  refresh(): void;
  /** Takes a range for plain bytes from now on, even if they spell an address that was stored there. */
  forget(start: number, end: number): void;
  /** The hand-over of whatever pointers are stored in a region that is not written whole. */
  handOverInputs(region: Region): void;
}

export const addressed = ({ provenance }: Store): Addressed | undefined =>
  provenance?.address === undefined ? undefined : (provenance as Addressed);
