// A host runs only so many asynchronous calls at once. The rest wait their turn here.

interface Waiting {
  readonly begin: () => void;
  next: Waiting | undefined;
}

export class Turns {
  readonly #limit: () => number;
  #free: number | undefined;
  #first: Waiting | undefined;
  #last: Waiting | undefined;
  #isServing = false;

  /** `limit` is asked for at the first call. */
  constructor(limit: () => number) {
    this.#limit = limit;
  }

  /** `begin` must lead to one call of `done`. */
  take(begin: () => void): void {
    this.#free ??= this.#limit();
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
