// Blocks, and the links that stored pointers leave between them.
import type { Codec, PointerRules, Region } from "../codec/codec.js";
import { MemoryError } from "../memory/errors.js";
import { freeStore } from "../memory/free.js";
import type { Holdable } from "../memory/holding.js";
import { type Address, addressPlus, lowBits, type Provenance } from "../memory/provenance.js";
import { type Ending, MAX_MEMORY_BYTES, NO_BYTES, type Store } from "../memory/store.js";
import type { Addressed, Position } from "../raw/addressed.js";
import type { AddressSpace } from "./address-space.js";
import { SlotTable } from "./slot-table.js";
import type { Backend } from "./backend.js";

/** No system has smaller pages, so that a byte that can be read vouches for the rest of these. */
export const PAGE = 4096;

/** What a block needs of the heap that it belongs to. */
export interface BlockOwner {
  readonly backend: Backend;
  /** The live block that holds an address. */
  find(address: Address): Block | undefined;
  /** Where an address leads: into a live block, or else into foreign memory. */
  locate(address: Address): Position;
  /** Whether a pointer in one of its own blocks may take a place in this one. */
  admits(target: Block): boolean;
  /** Which places those are, for an error. */
  readonly admitted: string;
  /** Whether a pointer in any arena of the address space may take a place in its blocks. */
  readonly isShared?: boolean;
  handOverInputs(block: Block, region: Region): void;
  /** What must be held for one of its blocks to stay valid, if anything can see to that. */
  keeperOf(block: Block): Holdable | undefined;
}

/** What a stored pointer was made from. It counts only while its slot still holds `address`. */
export interface Link {
  /** The offset of the slot. */
  readonly at: number;
  readonly rules: PointerRules;
  readonly address: Address;
  readonly block: Block;
  /** The bytes of the block from the target on that the place or the `Ptr` could reach. */
  readonly start: number;
  readonly end: number;
  /** The layout of the place, or what the `Ptr` pointed to. */
  readonly codec: Codec;
  readonly toPlace: boolean;
}

/** The pointers that were stored in one store: a block, or a draft or a copy of a part of one. */
export class Links extends SlotTable<Link> implements Provenance {
  constructor(
    /** The heap that looks up the addresses which foreign code wrote here. */
    public heap: BlockOwner | undefined,
    readonly address: Address | undefined,
  ) {
    super();
  }

  static of(store: Store): Links | undefined {
    return store.provenance as Links | undefined;
  }

  static ensure(store: Store): Links {
    return (store.provenance ??= new Links(undefined, undefined)) as Links;
  }

  /** The link that still counts for a slot, given the address that is there now. */
  linkAt(at: number, address: Address): Link | undefined {
    const link = this.at(at);
    return link?.address === address ? link : undefined;
  }

  unwrite(start: number, end: number): void {
    this.forget(start, end);
  }

  copy(source: Store, from: number, target: Store, to: number, count: number): void {
    const origin = Links.of(source);
    const incoming = origin?.touching(from, from + count) ?? [];
    Links.of(target)?.forget(to, to + count);
    for (const link of incoming) {
      if (link.at >= from && link.at + link.rules.size <= from + count)
        Links.ensure(target).add({ ...link, at: link.at - from + to }, target.size);
    }
    // A store that is nothing but a copy, as a read of a union gives, stands for its source.
    if (origin?.heap && count === target.size && target.provenance?.address === undefined)
      Links.ensure(target).heap = origin.heap;
  }
}

/** A store at an address: one that an arena allocated, or foreign memory from some address on. */
export class Block extends Links implements Addressed, Holdable {
  declare readonly heap: BlockOwner;
  declare readonly address: Address;
  /** Its neighbours among the arena's live blocks. */
  older: Block | undefined;
  newer: Block | undefined;
  /** The last hand-over that reached it, and as which of its targets. */
  walk = 0;
  target = 0;
  /** Its position among the recent blocks of its address space. */
  recent = 0;
  holders = 1;
  /** Present while a pending call uses it. */
  lock: { require(readOnly: boolean, runsBeside?: boolean): void; lift(): void } | undefined;
  /** After its end, the bytes that a holder still needs. */
  retained: Uint8Array | undefined;

  constructor(
    heap: BlockOwner,
    readonly store: Store,
    address: Address,
    /** What it was allocated for. Foreign memory has no layout. */
    readonly codec: Codec | undefined,
    readonly id: number,
  ) {
    super(heap, address);
    store.provenance = this;
  }

  static override of({ provenance }: Store): Block | undefined {
    return provenance instanceof Block ? provenance : undefined;
  }

  get owned(): boolean {
    return this.codec !== undefined;
  }

  get isForeign(): boolean {
    return !this.owned;
  }

  get addressSpace(): AddressSpace {
    return this.heap.backend.space;
  }

  get size(): number {
    return this.store.size;
  }

  /** A pointer into a block may reach all of it. */
  positionAt(offset: number): Position {
    const { store } = this;
    return { bounds: { store, start: 0, end: store.size, byAddress: true }, offset };
  }

  addressAt(offset: number): number | bigint {
    const address = addressPlus(this.address, offset);
    return this.heap.backend.wide ? BigInt(address) : address;
  }

  locate(offset: number): Position {
    const address = addressPlus(this.address, offset);
    if (address <= 0 || address >= 2 ** 64)
      throw new MemoryError("out-of-bounds", `expected to stay within the address space, found the address ${address}`);
    return this.heap.locate(address);
  }

  restOfPage(offset: number): Uint8Array {
    const address = addressPlus(this.address, offset);
    return this.heap.backend.bytesAt(address, PAGE - (lowBits(address) % PAGE));
  }

  refresh(): void {
    const { store } = this;
    if (store.size === MAX_MEMORY_BYTES && this.heap.backend.givesCopies?.())
      store.attach({ ...NO_BYTES, bits: store.bits });
  }

  /** Zeroes what was dropped or taken, which a hand-over cannot do: foreign code may have written there since. */
  override unwrite(start: number, end: number): void {
    const { store } = this;
    this.lock?.require(false);
    this.forget(start, end);
    if (!this.owned || store.state !== "arena") return;
    try {
      store.open(end, "");
    } catch {
      // Bytes that are gone leak nothing, and cleaning up must not fail.
      return;
    }
    store.bytes.fill(0, store.base + start, store.base + end);
  }

  handOverInputs(region: Region): void {
    this.heap.handOverInputs(this, region);
  }

  /** Ends every place and pointer, and then drops the boxed values. */
  end(ending: Ending): void {
    this.lock?.lift();
    if (this.holders > 1) this.retained = this.store.bytes;
    this.forgetAll();
    freeStore(this.store, ending);
  }

  free(): void {
    this.retained = undefined;
    this.addressSpace.remove(this);
    this.heap.backend.free(this);
  }
}
