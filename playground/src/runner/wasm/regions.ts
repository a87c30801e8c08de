// The parts of a module's memory that are drawn.
import { alignOf, allocate, type Layout, type Memory, sizeOf, u8 } from "maybe-uninit";
import type { Ending, Range } from "../../protocol.js";
import type { Place } from "../kinds.js";
import type { Watch } from "../watch.js";
import type { ObservedInstance } from "./observed.js";

/** Bytes at an address. As it is, this is a block of an arena, whose place tells all that the library has accepted. */
export class Region {
  readonly instance: ObservedInstance;
  readonly address: number;
  readonly watch: Watch;

  constructor(instance: ObservedInstance, address: number, watch: Watch) {
    this.instance = instance;
    this.address = address;
    this.watch = watch;
  }

  /** Which of its bytes lie among those at an address. */
  overlap(instance: ObservedInstance, address: number, size: number): Range | undefined {
    const start = Math.max(address - this.address, 0);
    const end = Math.min(address + size - this.address, this.watch.info.size);
    return start < end && instance === this.instance && this.watch.isLive ? [start, end] : undefined;
  }

  /** C has just stored to these offsets. */
  stored(offsets: readonly number[]): void {
    const bytes = this.instance.bytes();
    for (const offset of offsets) this.watch.showForeign(offset, bytes[this.address + offset]!, "unchecked");
  }

  /** Before a look. */
  refresh(): void {}
}

/** What a mirror's bytes are at first: a value, zeros for C to fill, or whatever `malloc` found. */
export type Contents = "value" | "preset" | "unwritten";

/** Bytes of which the program has no place. A place of the playground's own copies them. */
export class Mirror extends Region {
  /** The maps of places that the program has loaded from these bytes. They end with them. */
  readonly views: Watch[] = [];
  readonly #copy: Memory;
  readonly #seen: Uint8Array;
  readonly #stored = new Set<number>();

  /** Gives nothing if `draw` has no room. */
  static over(
    instance: ObservedInstance,
    address: number,
    layout: Layout,
    contents: Contents,
    draw: (place: Place) => Watch | undefined,
  ): Mirror | undefined {
    const copy = allocate(sizeOf(layout), alignOf(layout));
    const watch = draw(copy.uninit(layout));
    return watch && new Mirror(instance, address, watch, copy, contents);
  }

  private constructor(instance: ObservedInstance, address: number, watch: Watch, copy: Memory, contents: Contents) {
    super(instance, address, watch);
    this.#copy = copy;
    this.#seen = this.#bytes.slice();
    if (contents === "value") this.stored([...this.#seen.keys()]);
    if (contents === "preset") this.#seen.forEach((value, offset) => watch.showForeign(offset, value, "preset"));
  }

  get #bytes(): Uint8Array {
    return this.instance.bytes().subarray(this.address, this.address + this.#copy.size);
  }

  override stored(offsets: readonly number[]): void {
    for (const offset of offsets) this.#stored.add(offset);
  }

  override refresh(): void {
    if (!this.watch.isLive) return;
    this.#bytes.forEach((value, offset) => {
      // A byte that has changed with no store of C's was written by JavaScript.
      if (this.#stored.has(offset) || value !== this.#seen[offset]) this.#copy.ptr(u8, offset).write(value);
      this.#seen[offset] = value;
    });
    this.#stored.clear();
  }

  end(ending: Ending): void {
    if (!this.watch.isLive) return;
    // C may free what it has just written. What the library does to bytes as it frees them is no news.
    if (ending === "freed by C") this.refresh();
    for (const watch of [this.watch, ...this.views]) watch.end(ending);
  }
}
