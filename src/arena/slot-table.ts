/** No two pointers start within this many bytes of each other. */
const MIN_POINTER = 4;
const MAX_POINTER = 8;
/** Up to this many entries are made at once, since an array that grows takes room for 17. */
const FEW = 16;

/** An entry for each pointer slot of one store. */
export class SlotTable<Entry extends { readonly at: number; readonly rules: { readonly size: number } }> {
  /** By offset, which makes one block of a million pointers as quick as a million blocks of one. */
  #slots: (Entry | undefined)[] | undefined;

  /** Whether it may have any entry. */
  get isUsed(): boolean {
    return this.#slots !== undefined;
  }

  at(offset: number): Entry | undefined {
    const entry = this.#slots?.[offset >>> 2];
    return entry?.at === offset ? entry : undefined;
  }

  add(entry: Entry, storeSize: number): void {
    this.#slots ??= new Array<Entry | undefined>(Math.min(Math.ceil(storeSize / MIN_POINTER), FEW));
    this.#slots[entry.at >>> 2] = entry;
  }

  /** The entries that share a byte with a range. */
  touching(start: number, end: number): Entry[] {
    const slots = this.#slots ?? [];
    const found: Entry[] = [];
    const last = Math.min(Math.ceil(end / MIN_POINTER), slots.length);
    for (let index = Math.max(0, start - MAX_POINTER) >>> 2; index < last; index++) {
      const entry = slots[index];
      if (entry && entry.at < end && entry.at + entry.rules.size > start) found.push(entry);
    }
    return found;
  }

  forget(start: number, end: number): void {
    if (this.#slots && start < end) for (const { at } of this.touching(start, end)) this.#slots[at >>> 2] = undefined;
  }

  protected forgetAll(): void {
    this.#slots = undefined;
  }
}
