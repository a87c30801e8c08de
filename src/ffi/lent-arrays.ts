// The typed arrays that C is given. Where it can reach their own bytes, it gets those. Otherwise it gets a copy, which is
// copied back if it may write.
import {
  type Address,
  addressPlus,
  type Block,
  currentBytes,
  isWithin,
  lowBits,
  MemoryError,
  type Pointee,
  sizeOfView,
  type Temporary,
} from "../internals.js";
import type { Frame } from "./frame.js";
import type { Accepted } from "./send/sender.js";

/** A copy keeps the array's offset from a multiple of this, so that arrays which share it all stay aligned. */
const WIDEST_NUMBER = 8;

/** What C does with an array. As `text` it needs a NUL, and so always gets a copy of its own. */
export type Use = "read" | "write" | "text";

class LentArray {
  /** The bytes that C may use, as they were at first, where those may be copied. */
  bytes: Uint8Array | undefined;
  /** Where they start in their buffer. */
  start = 0;
  /** Where C can reach the bytes themselves. */
  own: Address | undefined;
  copy: Temporary | undefined;
  /** Where they lie in that. */
  offset = 0;
  block: Block | undefined;

  constructor(
    readonly view: ArrayBufferView,
    readonly size: number,
    readonly pointee: Pointee,
    readonly use: Use,
    readonly path: string,
  ) {}

  get sharesCopy(): boolean {
    return this.own === undefined && this.use !== "text" && this.size > 0;
  }

  addressIn(frame: Frame): Address {
    const { align, stride } = this.pointee;
    if (this.sharesCopy) {
      if (!this.copy) frame.arrays.makeRoom();
    } else if (this.use === "text" || this.own === undefined) {
      // The zeros are the NUL, or the one element that stands for none: C may take NULL for an error.
      this.copy = frame.allocate(this.size + stride, align).clear(this.size);
    }
    const address = this.copy ? addressPlus(this.copy.address, this.offset) : this.own!;
    if (align === 1 || lowBits(address) % align === 0) return address;
    const detail = `expected an array at a multiple of ${align}; pass a place from lib.arena()`;
    throw new MemoryError("misaligned", detail, this.path);
  }

  get copied(): Uint8Array {
    return this.copy!.bytes().subarray(this.offset, this.offset + this.size);
  }

  get isWhole(): boolean {
    return (
      this.size === 0 || (this.bytes ? this.bytes[this.size - 1] !== undefined : sizeOfView(this.view) >= this.size)
    );
  }
}

export class LentArrays {
  readonly #arrays: LentArray[] = [];
  readonly #frame: Frame;
  #isWithC = false;

  constructor(frame: Frame) {
    this.#frame = frame;
  }

  /** Must precede the frame's first allocation, which may grow a memory and so detach the views of it. */
  lend(view: ArrayBufferView, pointee: Pointee, count: unknown, use: Use, path: string): Accepted {
    const { context, lasting } = this.#frame;
    const { host } = context;
    // A detached array says that it is empty.
    const whole = sizeOfView(view) || currentBytes(view, path).length;
    const size = pointee.bytesUsed(whole + (use === "text" ? pointee.stride : 0), count, path);
    const array = new LentArray(view, Math.min(size, whole), pointee, use, path);
    // After a call has returned, JavaScript may take an array's bytes away.
    if (whole > 0 && (host.hasOwnMemory || !lasting)) array.own = host.addressOf(view);
    if (array.own === undefined || use === "text") {
      array.bytes = currentBytes(view, path).subarray(0, array.size);
      array.start = array.bytes.byteOffset;
    }
    this.#arrays.push(array);
    return () => array.addressIn(this.#frame);
  }

  /** Arrays that overlap share one copy, so that C sees them overlap as it would natively. */
  makeRoom(): void {
    const byBuffer = new Map<unknown, LentArray[]>();
    for (const array of this.#arrays) {
      if (!array.sharesCopy) continue;
      const { buffer } = array.bytes!;
      if (!byBuffer.get(buffer)?.push(array)) byBuffer.set(buffer, [array]);
    }
    for (const arrays of byBuffer.values()) {
      arrays.sort((a, b) => a.start - b.start);
      for (let first = 0, next = 0; first < arrays.length; first = next) {
        let end = arrays[first]!.start + 1;
        for (; next < arrays.length && arrays[next]!.start < end; next++)
          end = Math.max(end, arrays[next]!.start + arrays[next]!.size);
        this.#share(arrays.slice(first, next), end);
      }
    }
  }

  #share(group: readonly LentArray[], end: number): void {
    const lead = group[0]!.start % WIDEST_NUMBER;
    const start = group[0]!.start - lead;
    const align = group.reduce((widest, { pointee }) => Math.max(widest, pointee.align), WIDEST_NUMBER);
    const copy = this.#frame.allocate(end - start, align).clear(0, lead);
    for (const array of group) [array.copy, array.offset] = [copy, array.start - start];
  }

  /** Once no more user code runs before C. */
  copyIn(): void {
    const { context } = this.#frame;
    for (const array of this.#arrays) {
      const { own, size, copy } = array;
      // A view of a module's memory is detached by its growth, while the bytes stay where they were.
      const outlivesView = own !== undefined && context.host.hasOwnMemory;
      if (!outlivesView && !array.isWhole)
        throw new MemoryError(
          "use-after-free",
          "this array was detached or has shrunk since the call began",
          array.path,
        );
      if (copy && size > 0) array.copied.set(outlivesView ? context.memory.backend.bytesAt(own, size) : array.bytes!);
    }
    this.#isWithC = true;
  }

  /** Once, if C ran at all. */
  copyBack(): void {
    if (!this.#isWithC) return;
    this.#isWithC = false;
    for (const array of this.#arrays)
      if (array.use === "write" && array.sharesCopy && array.isWhole) array.bytes!.set(array.copied);
  }

  end(): void {
    this.copyBack();
    for (const { block } of this.#arrays) block?.end("freed");
  }

  /** The array that C reaches directly at some address. */
  blockAt(address: Address): Block | undefined {
    const { host, memory } = this.#frame.context;
    if (host.hasOwnMemory) return undefined;
    const array = this.#arrays.find(({ own, view }) => own !== undefined && isWithin(address, own, sizeOfView(view)));
    return array && (array.block ??= memory.blockOver(currentBytes(array.view), array.own!));
  }
}
