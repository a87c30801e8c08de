import { copyBits, createBits, eachRun, findBit, setBits } from "./bits.js";
import { MemoryError } from "./errors.js";
import type { Ledger } from "./ledger.js";
import type { Provenance } from "./provenance.js";
import { takingShortcuts } from "./shortcuts.js";

export const MAX_MEMORY_BYTES = 2 ** 32;
const SLAB_BYTES = 8192;
const MAX_BYTES_IN_SLAB = 512;
/** Up to here a loop beats making the view that `set` needs. */
const MAX_BYTES_BY_LOOP = 128;
const SCRUB_STEP = 65_536;

export interface Backing {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly bits: Int32Array;
}

export function createBacking(size: number): Backing {
  try {
    const buffer = new ArrayBuffer(size);
    return { bytes: new Uint8Array(buffer), view: new DataView(buffer), bits: createBits(size) };
  } catch {
    throw new MemoryError("limit", `could not allocate ${size} bytes`);
  }
}

export const NO_BYTES = /* @__PURE__ */ createBacking(0);

// A new ArrayBuffer costs more than a whole small record, so small stores are cut from a shared one.
let slab = NO_BYTES;
let slabUsed = SLAB_BYTES;

/**
 * Whose bytes a store has.
 *
 * - `slab`: the library's, cut from a shared buffer or not yet allocated.
 * - `own`: the library's, in a buffer for this store alone.
 * - `borrowed`: a buffer of the user's.
 * - `arena`: bytes at an address of foreign code.
 * - `freed`, `released`: none any more.
 */
export type StoreState = "slab" | "own" | "borrowed" | "arena" | Ending;
export type Ending = "freed" | "released";

/** Where a borrowed or an arena's store gets its bytes, which may grow, move or be detached. */
export interface Source {
  /** Gives the store its bytes up to `end`, or throws. A store that has ended has a source only to say why. */
  follow(store: Store, end: number, path: string): void;
}

/**
 * Bytes, and whether each is written. Offsets count from the store's start; `base` is where that
 * lies in `bytes`, `view` and `bits`. In a store that the library allocated, unwritten bytes are 0.
 */
export class Store {
  bytes: Uint8Array;
  view: DataView;
  bits: Int32Array;
  base: number;
  size: number;
  readonly align: number;
  ledger: Ledger | undefined;
  provenance: Provenance | undefined;
  /** Work that must come before any access, such as marking what a running `fill` has written. */
  pending: (() => void) | undefined;
  state: StoreState;
  source: Source | undefined;

  constructor(
    backing: Backing,
    base: number,
    size: number,
    align: number,
    state: StoreState = "slab",
    source?: Source,
  ) {
    this.bytes = backing.bytes;
    this.view = backing.view;
    this.bits = backing.bits;
    this.base = base;
    this.size = size;
    this.align = align;
    this.state = state;
    this.source = source;
  }

  /** Whether only the library writes to these bytes, so that the unwritten ones are 0. */
  get isPrivate(): boolean {
    return this.state === "slab" || this.state === "own";
  }

  get hasEnded(): boolean {
    return this.state === "freed" || this.state === "released";
  }

  attach(backing: Backing): void {
    this.bytes = backing.bytes;
    this.view = backing.view;
    this.bits = backing.bits;
    this.base = 0;
  }

  /**
   * Whether `bytes` can be used below a position. It asks for an element and not for `length`, which
   * V8's optimized code can leave stale on a detached view.
   */
  isOpenTo(position: number): boolean {
    return this.pending === undefined && this.bytes[position - 1] !== undefined;
  }

  /** Must precede an access to bytes below `end`, and again after any user code has run. */
  open(end: number, path: string): void {
    if (end === 0 || !this.isOpenTo(this.base + end)) this.#prepare(end, path);
  }

  #prepare(end: number, path: string): void {
    this.pending?.();
    if (this.source) this.source.follow(this, end, path);
    else if (this.hasEnded) throw ended(this.state, path);
    else if (end === 0 || this.isOpenTo(this.base + end)) return;
    else if (this.state === "own") throw detached(path);
    else this.#moveToOwnBuffer();
  }

  #moveToOwnBuffer(): void {
    const own = createBacking(this.size);
    if (this.bytes.length) {
      own.bytes.set(this.bytes.subarray(this.base, this.base + this.size));
      copyBits(this.bits, this.base, own.bits, 0, this.size);
    }
    this.attach(own);
    this.state = "own";
  }

  mark(start: number, end: number): void {
    setBits(this.bits, this.base + start, this.base + end, true);
  }

  /** The first offset whose state equals `written`, or `end`. */
  find(start: number, end: number, written: boolean): number {
    return findBit(this.bits, this.base + start, this.base + end, written) - this.base;
  }

  isWritten(start: number, end: number): boolean {
    return this.find(start, end, false) === end;
  }

  /** `null` while the byte is unwritten. */
  byteAt(offset: number): number | null {
    return this.isWritten(offset, offset + 1) ? this.bytes[this.base + offset]! : null;
  }

  /** Needs no `open`, so that cleaning up cannot fail. */
  unmark(start: number, end: number): void {
    this.pending?.();
    this.provenance?.unwrite(start, end);
    // In steps from each written byte, so that untouched pages stay untouched.
    end = Math.min(this.base + end, this.bits.length * 32);
    for (let at = this.base + start; (at = findBit(this.bits, at, end, true)) < end; at += SCRUB_STEP) {
      const stop = Math.min(at + SCRUB_STEP, end);
      setBits(this.bits, at, stop, false);
      if (this.isPrivate && this.isOpenTo(1)) this.bytes.fill(0, at, stop);
    }
  }

  zeroUnwritten(start: number, end: number): void {
    eachRun(this.bits, this.base + start, this.base + end, false, (from, to) => this.bytes.fill(0, from, to));
  }

  /** A view for a user, whose `.buffer` shows no other store. */
  expose(start: number, end: number): Uint8Array {
    if (this.state === "slab") this.#moveToOwnBuffer();
    return this.bytes.subarray(this.base + start, this.base + end);
  }
}

const ended = (state: StoreState, path: string): MemoryError =>
  new MemoryError(
    "use-after-free",
    state === "freed"
      ? "this memory was freed, or its arena was dropped"
      : "the block was released to foreign code; reach it with heap.ptr(layout, address)",
    path,
  );

export const detached = (path: string): MemoryError =>
  new MemoryError(
    "use-after-free",
    "the buffer was detached: transferred, or left behind by a growing WebAssembly.Memory",
    path,
  );

export function copyBytes(source: Store, from: number, target: Backing, to: number, count: number): void {
  // Only `set` copes with an overlap, and only a store in a slab is known to share no byte with another.
  if (!takingShortcuts || count > MAX_BYTES_BY_LOOP || source.state !== "slab" || source === target)
    return target.bytes.set(source.bytes.subarray(from, from + count), to);
  let done = 0;
  for (; done + 4 <= count; done += 4) target.view.setInt32(to + done, source.view.getInt32(from + done, true), true);
  for (; done < count; done++) target.view.setUint8(to + done, source.view.getUint8(from + done));
}

/**
 * Copies bytes, state, boxed values and provenance between open stores; the ranges may overlap. With `owning`
 * off, the copy only borrows the boxed values. Throws before any change if one would be lost.
 */
export function copyRange(source: Store, from: number, target: Store, to: number, count: number, owning = true): void {
  (source.ledger ?? target.ledger)?.copy(source, from, target, to, count, owning);
  if (count === 0) return;
  (source.provenance ?? target.provenance)?.copy(source, from, target, to, count);
  copyBytes(source, source.base + from, target, target.base + to, count);
  copyBits(source.bits, source.base + from, target.bits, target.base + to, count);
  if (!source.isPrivate) target.zeroUnwritten(to, to + count);
}

/** A large store gets its bytes when it is first opened. */
export function createStore(size: number, align: number): Store {
  if (size > MAX_MEMORY_BYTES)
    throw new MemoryError("limit", `${size} bytes is more than the 4 GiB that one memory holds`);
  if (!takingShortcuts || size === 0 || size > MAX_BYTES_IN_SLAB) return new Store(NO_BYTES, 0, size, align);
  if (slabUsed + size > SLAB_BYTES) {
    slab = createBacking(SLAB_BYTES);
    slabUsed = 0;
  }
  const store = new Store(slab, slabUsed, size, align);
  slabUsed += (size + 7) & ~7;
  return store;
}

export function openStore(size: number, align: number, path = ""): Store {
  const store = createStore(size, align);
  store.open(size, path);
  return store;
}

/** A store of `size` written bytes: a copy of `bytes`, and then zeros. */
export function storeOfBytes(bytes: Uint8Array, size: number, align = 1): Store {
  const store = openStore(size, align);
  store.bytes.set(bytes, store.base);
  store.mark(0, size);
  return store;
}
