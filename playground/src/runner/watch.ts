// Follows the bytes of one place, through the library's public `inspect`.
import { type ByteInfo, inspect, MemoryError } from "maybe-uninit";
import type { Cell, Ending, MapInfo, MapUpdate } from "../protocol.js";
import type { ArenaWatch } from "./arena-watch.js";
import type { Place } from "./kinds.js";
import { readingOf } from "./reading.js";

const PAGE_BYTES = 128;
/** A place with more pages is followed at its two ends, and wherever the program names a part. */
const MAX_PAGES = 64;

/** A path that is known only at run time. */
const byPath = (place: Place) =>
  place as unknown as Record<"at", (path: unknown) => Place> & Record<"unsafeRead", (...path: string[]) => unknown>;

/** A place does not tell its size, but `inspect` refuses a window past its end. */
function sizeOfPlace(place: Place): number {
  let size = 0;
  for (let step = 2 ** 32; step >= 1; step /= 2) {
    try {
      inspect(place, size + step, size + step);
      size += step;
    } catch (error) {
      if (!(error instanceof MemoryError && error.kind === "out-of-bounds")) throw error;
    }
  }
  return size;
}

/** Where in its memory a place starts, if it still has bytes. */
export function startOf(place: Place): number | undefined {
  try {
    return inspect(place, 0, 1)[0]?.offset;
  } catch {
    return undefined;
  }
}

/** Where in its memory the part at `path` starts, if there is such a part. */
export function offsetOfPart(place: Place, path: unknown): number | undefined {
  if (typeof path !== "string" && typeof path !== "number") return undefined;
  try {
    return startOf(byPath(place).at(path));
  } catch {
    return undefined;
  }
}

function readingAt(place: Place, path: string): string | undefined {
  try {
    return readingOf(path ? byPath(place).unsafeRead(path) : byPath(place).unsafeRead());
  } catch {
    return undefined;
  }
}

const same = (a: Cell, b: Cell) =>
  a.value === b.value &&
  a.invalid === b.invalid &&
  a.padding === b.padding &&
  a.path === b.path &&
  a.reading === b.reading &&
  JSON.stringify(a.link) === JSON.stringify(b.link);

export class Watch {
  readonly info: MapInfo;
  readonly place: Place;
  readonly arena: ArenaWatch | undefined;
  /** What to report once the bytes are gone. */
  ending: Ending = "freed";
  readonly #pages = new Map<number, Cell[]>();
  #revealed: Cell[] = [];
  #announced = false;
  #gone = false;

  constructor(place: Place, label: Omit<MapInfo, "offset" | "size">, arena?: ArenaWatch) {
    const size = sizeOfPlace(place);
    const offset = startOf(place) ?? 0;
    this.place = place;
    this.arena = arena;
    this.info = { ...label, offset, size };
    const whole = size <= MAX_PAGES * PAGE_BYTES;
    for (let at = 0; at < (whole ? size : 1); at += PAGE_BYTES) this.reveal(offset + at);
    this.reveal(offset + size - 1);
  }

  /** How many bytes one `look` inspects, at most. */
  get cost(): number {
    return Math.min(this.info.size, this.#pages.size * PAGE_BYTES);
  }

  #read(page: number): Cell[] | undefined {
    const start = page * PAGE_BYTES;
    let bytes: ByteInfo[];
    try {
      // One byte early, to tell whether a slot starts on this page.
      bytes = inspect(this.place, Math.max(start - 1, 0), Math.min(start + PAGE_BYTES, this.info.size));
    } catch {
      return undefined;
    }
    const cells = bytes.map((byte, index): Cell => {
      const startsSlot = !byte.padding && (bytes[index - 1]?.path !== byte.path || bytes[index - 1]!.padding);
      const readable = startsSlot && byte.value !== null && !byte.invalid && !this.info.raw;
      const link = this.info.block && this.arena?.linkAt(this.info.block.id, byte.offset);
      return { ...byte, link, reading: readable ? readingAt(this.place, byte.path) : undefined };
    });
    return start ? cells.slice(1) : cells;
  }

  /** Starts to follow the bytes around an offset in the memory. */
  reveal(offset: number): void {
    const at = offset - this.info.offset;
    const page = Math.floor(at / PAGE_BYTES);
    if (at < 0 || at >= this.info.size || this.#pages.has(page)) return;
    const cells = this.#read(page) ?? [];
    this.#pages.set(page, cells);
    this.#revealed.push(...cells);
  }

  get hasRoom(): boolean {
    return this.#pages.size < MAX_PAGES;
  }

  /** What is new since the last look, if anything. With `evenUnchanged`, newly followed bytes are news too. */
  look(evenUnchanged: boolean): MapUpdate | undefined {
    if (this.#gone) return undefined;
    const changed: Cell[] = [];
    for (const [page, before] of this.#pages) {
      const now = this.#read(page);
      if (!now) this.#gone = true;
      changed.push(...(now ?? []).filter((cell, index) => !before[index] || !same(cell, before[index])));
      this.#pages.set(page, now ?? []);
    }
    const revealed = this.#revealed;
    const isNews = changed.length || this.#gone || !this.#announced || (evenUnchanged && revealed.length);
    if (!isNews) return undefined;
    this.#revealed = [];
    this.#announced = true;
    return { info: this.info, revealed, changed, ending: this.#gone ? this.ending : undefined };
  }
}
