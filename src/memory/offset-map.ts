/** An engine's `Map` holds 2^24 entries, and may refuse to grow at half that once some were deleted. */
const OFFSETS_IN_A_PAGE = 2 ** 22;

/** A map from byte offsets that never refuses an entry, so that no update fails half-way. */
export class OffsetMap<Value> {
  readonly #pages: Map<number, Value>[] = [];
  size = 0;

  get(offset: number): Value | undefined {
    return this.#pages[Math.floor(offset / OFFSETS_IN_A_PAGE)]?.get(offset);
  }

  set(offset: number, value: Value): void {
    const page = (this.#pages[Math.floor(offset / OFFSETS_IN_A_PAGE)] ??= new Map<number, Value>());
    this.size -= page.size;
    this.size += page.set(offset, value).size;
  }

  delete(offset: number): void {
    if (this.#pages[Math.floor(offset / OFFSETS_IN_A_PAGE)]?.delete(offset)) this.size--;
  }

  /** The entries from `start` to before `end`, ascending. */
  between(start: number, end: number): [number, Value][] {
    if (end - start > this.size) {
      const all = this.#pages.flatMap((page) => [...page]);
      return all.filter(([offset]) => offset >= start && offset < end).sort(([a], [b]) => a - b);
    }
    const found: [number, Value][] = [];
    for (let offset = Math.max(start, 0); offset < end; offset++) {
      const value = this.get(offset);
      if (value) found.push([offset, value]);
    }
    return found;
  }
}
