import type { WasmBackend } from "../arena/wasm-backend.js";
import { MAX_MEMORY_BYTES, Store } from "../memory/store.js";
import type { Temporaries, Temporary } from "./temporary.js";

/** The temporaries of calls into WebAssembly. Each comes from the module's allocator, so that none stays between calls. */
export class Mallocs implements Temporaries {
  readonly #backend: WasmBackend;
  /** The whole memory. */
  #shared: Store;

  constructor(backend: WasmBackend) {
    this.#backend = backend;
    this.#shared = wholeMemory(backend);
  }

  allocate(temporary: Temporary, size: number, align: number): void {
    const backend = this.#backend;
    const address = backend.reserve(size, align);
    // A memory that has grown has a larger map of what is written.
    if (this.#shared.bits !== backend.views.bits) this.#shared = wholeMemory(backend);
    temporary.begin(this.#shared, address, address, size, align);
  }

  free(temporary: Temporary): void {
    temporary.end();
    this.#backend.giveBack(temporary.at, temporary.reserved, temporary.align);
  }
}

const wholeMemory = ({ views }: WasmBackend): Store => new Store(views, 0, MAX_MEMORY_BYTES, 1, "arena", views);
