import type { Allocation, Backend } from "../arena/backend.js";
import { addressPlus } from "../memory/provenance.js";
import { takingShortcuts } from "../memory/shortcuts.js";
import { NO_STORE, type Temporaries, type Temporary } from "./temporary.js";

const SCRATCH_BYTES = 65_536;
const SCRATCH_ALIGN = 64;

/**
 * The temporaries of native calls, cut from one block that is used again and again, as a stack is. One that does not fit
 * gets bytes of its own, which are left to the garbage collector.
 */
export class Scratch implements Temporaries {
  readonly #backend: Backend;
  readonly #block: Allocation;
  #used = 0;

  constructor(backend: Backend) {
    this.#backend = backend;
    this.#block = backend.allocate(SCRATCH_BYTES, SCRATCH_ALIGN);
  }

  allocate(temporary: Temporary, size: number, align: number): void {
    const { store, address } = this.#block;
    // By a mask, since a division shows in the time of a call.
    const start = (this.#used + align - 1) & -align;
    const end = start + size;
    if (!takingShortcuts || end > SCRATCH_BYTES || align > SCRATCH_ALIGN || !store.isOpenTo(store.base + end))
      return allocateApart(this.#backend, temporary, size, align);
    this.#used = end;
    temporary.begin(store, start, addressPlus(address, start), size, align);
  }

  /** Newest first. */
  free(temporary: Temporary): void {
    temporary.end();
    if (temporary.shared === this.#block.store) this.#used = temporary.at;
    else temporary.shared = NO_STORE;
  }
}

function allocateApart(backend: Backend, temporary: Temporary, size: number, align: number): void {
  const { store, address } = backend.allocate(size, align);
  temporary.begin(store, 0, address, size, align);
}
