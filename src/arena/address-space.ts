import type { Address } from "../memory/provenance.js";
import { AddressIndex } from "./address-index.js";
import type { Block } from "./block.js";

/**
 * All the memory in which an address means one byte: that of the process, or one WebAssembly memory. It knows every live
 * block of every arena there, and so keeps each one's bytes from the garbage collector.
 */
export class AddressSpace {
  readonly #index = new AddressIndex<Block>();
  /** The blocks since the last look-up. Most end before there is one, and so never pay for the index. */
  readonly #recent: Block[] = [];
  /** Finds what the running calls have given to C for as long as they run. */
  findInCalls: ((space: AddressSpace, address: Address) => Block | undefined) | undefined;

  /** `memory` is the WebAssembly memory, if it is one. */
  constructor(readonly memory?: unknown) {}

  add(block: Block): void {
    block.recent = this.#recent.push(block) - 1;
  }

  remove(block: Block): void {
    if (this.#recent[block.recent] !== block) return this.#index.remove(block);
    const last = this.#recent.pop()!;
    if (last !== block) this.#recent[(last.recent = block.recent)] = last;
  }

  find(address: Address): Block | undefined {
    if (this.#recent.length > 0) for (const block of this.#recent.splice(0)) this.#index.add(block);
    return this.findInCalls?.(this, address) ?? this.#index.find(address);
  }
}
