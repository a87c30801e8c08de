import {
  addressMinus,
  addressPlus,
  type Allocation,
  type Allocator,
  clearedStore,
  footprint,
  type Backend,
  takingShortcuts,
} from "../../internals.js";

const SCRATCH_BYTES = 8192;
const SCRATCH_ALIGN = 64;

/**
 * The temporaries of native calls, cut from one block that is used again and again. Calls nest, so temporaries are freed
 * newest first, as on a stack. One that does not fit gets a block of its own.
 */
export class Scratch implements Allocator {
  readonly #space: Backend;
  readonly #block: Allocation;
  #used = 0;

  constructor(space: Backend) {
    this.#space = space;
    this.#block = space.allocate(SCRATCH_BYTES, SCRATCH_ALIGN);
  }

  allocate(size: number, align: number): Allocation {
    const { store, address } = this.#block;
    // By a mask, since a division shows in the time of a call.
    const start = (this.#used + align - 1) & -align;
    const end = start + footprint(size);
    if (!takingShortcuts || end > SCRATCH_BYTES || align > SCRATCH_ALIGN || !store.isOpenTo(store.base + end))
      return this.#space.allocate(size, align);
    this.#used = end;
    return {
      store: clearedStore(store, store.base + start, size, align, store.source!),
      address: addressPlus(address, start),
    };
  }

  free(allocation: Allocation): void {
    const start = addressMinus(allocation.address, this.#block.address);
    if (start >= 0 && start < SCRATCH_BYTES) this.#used = start;
    else this.#space.free(allocation);
  }
}
