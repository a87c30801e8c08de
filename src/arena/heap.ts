import type { Codec, Region } from "../codec/codec.js";
import { throwAll } from "../memory/discard.js";
import { MemoryError } from "../memory/errors.js";
import { type Holdable, letGo } from "../memory/holding.js";
import { type Address, addressMinus } from "../memory/provenance.js";
import type { Position } from "../raw/addressed.js";
import { Block, type BlockOwner } from "./block.js";
import { foreignStore } from "./foreign-store.js";
import { handOver } from "./hand-over.js";
import type { Backend } from "./backend.js";

/** The live blocks of one arena. A block leaves the list before any user code runs, and so ends once. */
export class Heap implements BlockOwner {
  #newest: Block | undefined;
  /** The blocks of others that an address has led this arena into. It may point to those as to foreign memory. */
  #visited: WeakSet<Block> | undefined;
  #allocated = 0;
  #dropped = false;

  constructor(readonly backend: Backend) {}

  requireOpen(): void {
    if (this.#dropped) throw new MemoryError("use-after-free", "the arena was dropped; use it before its scope ends");
  }

  allocate(codec: Codec): Block {
    this.requireOpen();
    const { store, address } = this.backend.allocate(codec.size, codec.align);
    const block = new Block(this, store, address, codec, ++this.#allocated);
    block.older = this.#newest;
    if (block.older) block.older.newer = block;
    this.#newest = block;
    this.backend.space.add(block);
    // The allocator is user code.
    if (this.#dropped) this.abandon(block, new MemoryError("use-after-free", "alloc dropped the arena that called it"));
    return block;
  }

  #remove(block: Block): void {
    const { older, newer } = block;
    if (older) older.newer = newer;
    if (newer) newer.older = older;
    else this.#newest = older;
    block.older = block.newer = undefined;
  }

  /** Gives what the drop hooks and the allocator threw. Neither is spared by an error of the other. */
  #free(block: Block, errors: unknown[]): unknown[] {
    this.#remove(block);
    try {
      block.end("freed");
    } catch (error) {
      errors.push(error);
    }
    try {
      letGo(block);
    } catch (error) {
      errors.push(error);
    }
    return errors;
  }

  free(block: Block): void {
    throwAll(this.#free(block, []));
  }

  /** Frees a block that the user never got, and rethrows the reason. */
  abandon(block: Block, error: unknown): never {
    if (!block.store.hasEnded) throwAll(this.#free(block, [error]));
    throw error;
  }

  release(block: Block): void {
    this.backend.release(block);
    this.#remove(block);
    // The arena never lets go, so that no other holder frees it.
    this.backend.space.remove(block);
    block.end("released");
  }

  /** Newest first, so that a drop hook can still use the blocks that were there before its own. */
  drop(): void {
    this.#dropped = true;
    const errors: unknown[] = [];
    while (this.#newest) this.#free(this.#newest, errors);
    throwAll(errors);
  }

  /** Oldest first. */
  blocks(): Block[] {
    const blocks: Block[] = [];
    for (let block = this.#newest; block; block = block.older) blocks.push(block);
    return blocks.reverse();
  }

  find(address: Address): Block | undefined {
    return this.backend.space.find(address);
  }

  /** Memory from an address on, of which nothing is known. */
  foreignAt(address: Address): Block {
    return new Block(this, foreignStore(this.backend, address), address, undefined, 0);
  }

  locate(address: Address): Position {
    const block = this.find(address) ?? this.foreignAt(address);
    if (!this.admits(block)) (this.#visited ??= new WeakSet()).add(block);
    return block.positionAt(addressMinus(address, block.address));
  }

  keeperOf(block: Block): Holdable | undefined {
    return block.owned ? block : undefined;
  }

  get admitted(): string {
    return "the same arena as the pointer";
  }

  admits(target: Block): boolean {
    const { heap } = target;
    return heap === this || (heap.isShared ? heap.backend.space === this.backend.space : !!this.#visited?.has(target));
  }

  handOverInputs(block: Block, { offset, codec }: Region): void {
    handOver(block, offset, codec, "room");
  }
}
