// Follows the bytes of one place, through the library's public `inspect`.
import { type ByteInfo, inspect } from "maybe-uninit";
import type { Cell, Ending, Foreign, MapInfo, MapUpdate, ObjectState, Range } from "../protocol.js";
import type { ArenaWatch } from "./arena-watch.js";
import type { Place } from "./kinds.js";
import { sizeOfPlace, startOf } from "./parts.js";
import { readerOf } from "./reading.js";
import { unionFieldsAt } from "./unions.js";

const PAGE_BYTES = 128;
/** A place with more pages is followed at its two ends, and wherever the program names a part. */
const MAX_PAGES = 64;
export const MAX_WHOLE_BYTES = MAX_PAGES * PAGE_BYTES;
/** The widest slot whose bytes decide how its value is printed. */
const FLOAT_BYTES = 4;

const same = (a: Cell, b: Cell) =>
  a.value === b.value &&
  a.invalid === b.invalid &&
  a.padding === b.padding &&
  a.path === b.path &&
  a.foreign === b.foreign &&
  a.reading?.text === b.reading?.text &&
  JSON.stringify(a.link) === JSON.stringify(b.link);

const inSlot = (first: ByteInfo, byte: ByteInfo | undefined) => byte?.path === first.path && !byte.padding;

export class Watch {
  readonly info: MapInfo;
  readonly place: Place;
  readonly arena: ArenaWatch | undefined;
  /** What to report once the bytes are gone. */
  ending: Ending = "freed";
  object: ObjectState | undefined;
  readonly #pages = new Map<number, Cell[]>();
  /** By offset. Each lasts until the library counts its byte as written. */
  readonly #foreign = new Map<number, { value: number; foreign: Foreign }>();
  readonly #fields = new Map<string, readonly string[] | undefined>();
  #revealed: Cell[] = [];
  #announced: { object: ObjectState | undefined } | undefined;
  #isEnding = false;
  #gone = false;

  constructor(place: Place, label: Omit<MapInfo, "offset" | "size">, arena?: ArenaWatch) {
    const size = sizeOfPlace(place);
    const offset = startOf(place) ?? 0;
    this.place = place;
    this.arena = arena;
    this.info = { ...label, offset, size };
    for (let at = 0; at < (size <= MAX_WHOLE_BYTES ? size : 1); at += PAGE_BYTES) this.reveal(offset + at);
    this.reveal(offset + size - 1);
  }

  /** How many bytes one `look` inspects, at most. */
  get cost(): number {
    return this.#gone ? 0 : Math.min(this.info.size, this.#pages.size * PAGE_BYTES);
  }

  get isLive(): boolean {
    return !this.#gone && !this.#isEnding;
  }

  /** Ends a map whose place lives on. The next look is its last. */
  end(ending: Ending): void {
    this.ending = ending;
    this.#isEnding = true;
  }

  /** The offsets in a range that are followed. */
  *followed([start, end]: Range): Iterable<number> {
    const { offset, size } = this.info;
    for (const page of this.#pages.keys()) {
      const last = Math.min(end, offset + Math.min((page + 1) * PAGE_BYTES, size));
      for (let at = Math.max(start, offset + page * PAGE_BYTES); at < last; at++) yield at;
    }
  }

  /** Draws a value in a byte for as long as the library counts it as unwritten. */
  showForeign(offset: number, value: number, foreign: Foreign): void {
    this.#foreign.set(offset, { value, foreign });
  }

  forgetForeign(range: Range): void {
    for (const offset of this.followed(range)) this.#foreign.delete(offset);
  }

  #fieldsAt(path: string): readonly string[] | undefined {
    if (!this.#fields.has(path)) this.#fields.set(path, unionFieldsAt(this.place, path));
    return this.#fields.get(path);
  }

  #read(page: number): Cell[] | undefined {
    const start = page * PAGE_BYTES;
    const end = Math.min(start + PAGE_BYTES, this.info.size);
    // One byte early, to tell whether a slot starts on this page, and a few late, to tell where it ends.
    const lead = Math.sign(start);
    let bytes: ByteInfo[];
    try {
      bytes = inspect(this.place, start - lead, Math.min(end + FLOAT_BYTES, this.info.size));
    } catch {
      return undefined;
    }
    const read = readerOf(this.place);
    function readingAt(index: number) {
      const first = bytes[index]!;
      if (first.padding || first.value === null || first.invalid || inSlot(first, bytes[index - 1])) return undefined;
      const slot = bytes.slice(index, index + FLOAT_BYTES + 1).filter((byte) => inSlot(first, byte));
      return read(
        first.path,
        slot.map(({ value }) => value),
      );
    }
    const { raw, block } = this.info;
    return bytes.slice(lead, lead + end - start).map((byte, index): Cell => {
      if (byte.value !== null) this.#foreign.delete(byte.offset);
      return {
        ...byte,
        ...this.#foreign.get(byte.offset),
        link: block && this.arena?.linkAt(block.id, byte.offset),
        fields: raw || byte.padding ? undefined : this.#fieldsAt(byte.path),
        reading: raw ? undefined : readingAt(index + lead),
      };
    });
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

  #changes(): Cell[] {
    const changed: Cell[] = [];
    for (const [page, before] of this.#pages) {
      const now = this.#read(page);
      if (!now) this.#gone = true;
      changed.push(...(now ?? []).filter((cell, index) => !before[index] || !same(cell, before[index])));
      this.#pages.set(page, now ?? []);
    }
    this.#gone ||= this.#isEnding;
    return changed;
  }

  /** What is new since the last look, if anything. With `evenUnchanged`, newly followed bytes are news too. */
  look(evenUnchanged: boolean): MapUpdate | undefined {
    const { info, object } = this;
    const wasGone = this.#gone;
    const changed = wasGone ? [] : this.#changes();
    const revealed = this.#revealed;
    const isKnown = this.#announced && this.#announced.object === object && this.#gone === wasGone;
    if (isKnown && !changed.length && !(evenUnchanged && revealed.length)) return undefined;
    this.#revealed = [];
    this.#announced = { object };
    return { info, revealed, changed, object, ending: this.#gone ? this.ending : undefined };
  }
}
