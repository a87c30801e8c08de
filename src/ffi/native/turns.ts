// koffi runs only so many asynchronous calls at once, and refuses the next. The rest wait their turn here.
import type { Koffi } from "../../../types/ffi/library.js";

const KOFFI_DEFAULT = 256;

interface Waiting {
  readonly begin: () => void;
  next: Waiting | undefined;
}

export class Turns {
  readonly #koffi: Koffi;
  #free: number | undefined;
  #first: Waiting | undefined;
  #last: Waiting | undefined;
  #isServing = false;

  constructor(koffi: Koffi) {
    this.#koffi = koffi;
  }

  /** `begin` must lead to one call of `done`. */
  take(begin: () => void): void {
    // Half, since a callback from another thread takes one too, and koffi crashes if there is none.
    this.#free ??= Math.max(1, (this.#koffi.config?.().max_async_calls ?? KOFFI_DEFAULT) >> 1);
    const waiting = { begin, next: undefined };
    if (this.#first) this.#last!.next = waiting;
    else this.#first = waiting;
    this.#last = waiting;
    this.#serve();
  }

  done(): void {
    this.#free!++;
    this.#serve();
  }

  /** In a loop, since a call that fails to begin is done at once. */
  #serve(): void {
    if (this.#isServing) return;
    this.#isServing = true;
    try {
      for (let waiting; this.#free! > 0 && (waiting = this.#first);) {
        this.#first = waiting.next;
        if (!this.#first) this.#last = undefined;
        this.#free!--;
        waiting.begin();
      }
    } finally {
      this.#isServing = false;
    }
  }
}
