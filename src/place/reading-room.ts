import { detached } from "../memory/store.js";

/** What each read, and each byte that it gives, may spend on new buffers. */
const CREDIT_FOR_A_READ = 16_384;
const CREDIT_FOR_A_BYTE = 16;
/** A reader may use the bytes behind its count as scratch. They are wiped until this many in a row are clean. */
const CLEAN_RUN = 1024;

/**
 * The buffers that a vector lends to its readers, each of the spare room's size and zeroed. A new
 * one for every small read would take quadratic time, so once that has cost enough, one is wiped
 * and lent again.
 */
export class ReadingRoom {
  #credit: number;
  #wiped: ArrayBuffer | undefined;

  constructor(capacity: number) {
    this.#credit = CREDIT_FOR_A_BYTE * capacity;
  }

  /** Until it is given back, a buffer is not lent again, and so never after a reader that failed. */
  lend(size: number): ArrayBuffer {
    const wiped = this.#wiped;
    this.#wiped = undefined;
    this.#credit += CREDIT_FOR_A_READ;
    if (wiped && wiped.byteLength >= size && this.#credit < size) return wiped;
    this.#credit -= size;
    return new ArrayBuffer(size);
  }

  /** Passes on the `count` bytes that a reader gave. */
  takeBack(buffer: ArrayBuffer, count: number, nextSize: number, keep: (bytes: Uint8Array) => void): void {
    if (buffer.byteLength === 0) {
      if (count) throw detached("");
      return;
    }
    const bytes = new Uint8Array(buffer);
    keep(bytes.subarray(0, count));
    this.#credit += CREDIT_FOR_A_BYTE * count;
    if (this.#credit + CREDIT_FOR_A_READ >= nextSize) return;
    let used = count;
    for (let at = count; at < Math.min(used + CLEAN_RUN, bytes.length); at++) if (bytes[at]) used = at + 1;
    bytes.fill(0, 0, used);
    this.#wiped = buffer;
  }
}
