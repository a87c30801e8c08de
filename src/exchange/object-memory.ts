import type { Allocation } from "../arena/backend.js";
import { Block, type Link, PAGE } from "../arena/block.js";
import { foreignStore } from "../arena/foreign-store.js";
import type { HandOver } from "../arena/hand-over.js";
import { Heap } from "../arena/heap.js";
import { roundUp } from "../codec/alignment.js";
import type { Codec } from "../codec/codec.js";
import type { Holdable } from "../memory/holding.js";
import { type Address, addressMinus, addressPlus, isWithin, lowBits } from "../memory/provenance.js";
import { NO_BYTES, type Source, type Store } from "../memory/store.js";
import { Place } from "../place/place.js";
import type { Position } from "../raw/addressed.js";
import { sizedAt } from "../raw/unsized.js";
import type { LibraryMemory } from "./library-memory.js";
import { Lock, type Locker } from "./locks.js";

/** Makes all the bytes that a store of foreign memory comes to view count as written. */
function takeAsWritten(store: Store): void {
  const source = store.source!;
  let marked = 0;
  store.source = {
    follow(_store, end, path) {
      // The rest of a page is there too, and viewing it at once saves coming back for each field.
      const viewed = roundUp(end, PAGE);
      source.follow(store, viewed, path);
      store.mark(marked, viewed);
      marked = Math.max(marked, viewed);
    },
  };
}

/**
 * C may move a pointer in an object along its target, as zlib does with `next_out`. Once that target is freed, the address
 * must not pass for foreign memory.
 */
class ObjectBlock extends Block {
  override linkAt(at: number, address: Address): Link | undefined {
    const link = this.at(at);
    if (!link || link.address === address) return link;
    const { block } = link;
    if (block.owned && isWithin(address, block.address, block.size)) return block.store.hasEnded ? link : undefined;
    // It leads elsewhere now, and C may later be given the target's bytes by its own allocator.
    this.forget(at, at + link.rules.size);
    return undefined;
  }
}

/**
 * The memory that is reached from one object of C. It counts as written, and ends with the object. It has a block for each
 * page that was reached, so that a million pointers into a few pages leave nothing behind.
 */
export class ObjectMemory extends Heap {
  readonly isShared = true;
  readonly #library: LibraryMemory;
  readonly #keeper: Holdable;
  readonly #pages = new Map<Address, Block>();
  /** The object's own bytes, where the caller allocates them. */
  #own: Block | undefined;
  readonly #lockers = new Set<Locker>();
  #ending: Source | undefined;

  constructor(library: LibraryMemory, keeper: Holdable) {
    super(library.backend);
    this.#library = library;
    this.#keeper = keeper;
  }

  override get admitted(): string {
    return this.#library.admitted;
  }

  override admits(target: Block): boolean {
    return this.#library.admits(target);
  }

  override keeperOf(): Holdable {
    return this.#keeper;
  }

  get #blocks(): Block[] {
    return [...(this.#own ? [this.#own] : []), ...this.#pages.values()];
  }

  /** Takes in the bytes that C has constructed the object in, until `space.remove`. No hand-over may touch what C keeps in their padding. */
  settleIn({ store, address }: Allocation): Block {
    store.mark(0, store.size);
    this.backend.space.add((this.#own = new ObjectBlock(this, store, address, undefined, 0)));
    return this.#own;
  }

  #pageAt(address: Address): Block {
    const start = addressPlus(address, -(lowBits(address) % PAGE));
    const known = this.#pages.get(start);
    if (known) return known;
    const store = foreignStore(this.backend, start);
    const block = new ObjectBlock(this, store, start, undefined, 0);
    takeAsWritten(store);
    // A copy would go stale, so each access gets a new one.
    if (this.backend.givesCopies?.()) store.pending = () => store.attach({ ...NO_BYTES, bits: store.bits });
    this.#pages.set(start, block);
    if (this.#ending) this.#endBlock(block);
    for (const locker of this.#lockers) Lock.add(block, locker, false);
    return block;
  }

  override locate(address: Address): Position {
    const block = this.find(address) ?? this.#pageAt(address);
    return block.positionAt(addressMinus(address, block.address));
  }

  /** A written place over the value at an address. */
  placeAt(codec: Codec, address: Address): Place {
    const position = this.locate(address);
    return new Place(sizedAt(codec, position), position.bounds.store, position.offset);
  }

  /** Adds the pointers that JavaScript has written to the value at an address, if there are any. */
  addStoredPointers(handOver: () => HandOver, path: string, codec: Codec, address: Address): void {
    const position = this.locate(address);
    const block = Block.of(position.bounds.store)!;
    if (!block.isUsed) return;
    const whole = sizedAt(codec, position);
    handOver().addPlace(path, block, position.offset, whole, whole, "room");
  }

  /** C may write to any of it while a call with the object is pending. */
  lock(locker: Locker): void {
    this.#lockers.add(locker);
    for (const block of this.#blocks) Lock.add(block, locker, false);
  }

  unlock(locker: Locker): void {
    this.#lockers.delete(locker);
    for (const block of this.#blocks) Lock.remove(block, locker);
  }

  #endBlock(block: Block): void {
    block.end("freed");
    block.store.source = this.#ending;
  }

  /** From now on, each access throws what `refusal` gives for its path. */
  end(refusal: (path: string) => Error): void {
    this.#ending = {
      follow(_store, _end, path) {
        throw refusal(path);
      },
    };
    for (const block of this.#blocks) this.#endBlock(block);
    this.#pages.clear();
  }
}
