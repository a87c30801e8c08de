// While C runs on another thread, JavaScript must keep away from what C may write, and must not change what C reads.
import type { Block } from "../arena/block.js";
import { MemoryError } from "../memory/errors.js";
import { Fault } from "../memory/fault.js";
import { Ledger } from "../memory/ledger.js";

/** A call that is pending. */
export interface Locker {
  readonly name: string;
  /** Whether C is waiting for one of this call's callbacks, which may then use what the call does. */
  readonly isInCallback: boolean;
}

/** The first that is in the way. A call that is to run beside them gains nothing from a callback, which will return. */
export function firstInTheWay(lockers: Iterable<Locker>, runsBeside = false): Locker | undefined {
  for (const locker of lockers) if (runsBeside || !locker.isInCallback) return locker;
  return undefined;
}

const inUse = ({ name }: Locker, use: "read" | "write"): string =>
  `a pending call of ${name}() may ${use} this memory; await that call first`;

/** Every kind of write asks a store's ledger whether it may overwrite a range. */
class WhileRead extends Ledger {
  constructor(readonly readers: Iterable<Locker>) {
    super();
  }

  override requireNoLeak(start: number, end: number): ReturnType<Ledger["requireNoLeak"]> {
    const reader = firstInTheWay(this.readers);
    if (reader) throw new Fault("overlap", inUse(reader, "read"), start, end);
    return [];
  }
}

/** The pending calls that use one block. */
export class Lock {
  readonly #writers = new Set<Locker>();
  readonly #readers = new Set<Locker>();
  readonly #block: Block;
  /** What the store had before. */
  readonly #pending: (() => void) | undefined;
  readonly #ledger: Ledger | undefined;

  private constructor(block: Block) {
    this.#block = block;
    this.#pending = block.store.pending;
    this.#ledger = block.store.ledger;
  }

  static add(block: Block, locker: Locker, readOnly: boolean): void {
    if (block.store.hasEnded) return;
    const lock = (block.lock ??= new Lock(block)) as Lock;
    // A block that may hold a boxed value needs its own ledger.
    (readOnly && !lock.#ledger && !block.codec?.owns ? lock.#readers : lock.#writers).add(locker);
    lock.#apply();
  }

  static remove(block: Block, locker: Locker): void {
    const lock = block.lock as Lock | undefined;
    if (!lock) return;
    lock.#writers.delete(locker);
    lock.#readers.delete(locker);
    lock.#apply();
  }

  #apply(): void {
    const block = this.#block;
    const [isWritten, isRead] = [this.#writers.size > 0, this.#readers.size > 0];
    block.store.pending = isWritten ? () => (this.require(true), this.#pending?.()) : this.#pending;
    block.store.ledger = isRead ? new WhileRead(this.#readers) : (this.#ledger ?? ownLedgerOf(block));
    if (!isWritten && !isRead) block.lock = undefined;
  }

  /** Refuses an access that a pending call is in the way of. */
  require(readOnly: boolean, runsBeside = false): void {
    const writer = firstInTheWay(this.#writers, runsBeside);
    const other = writer ?? (readOnly ? undefined : firstInTheWay(this.#readers, runsBeside));
    if (other) throw new MemoryError("overlap", inUse(other, writer ? "write" : "read"));
  }

  lift(): void {
    this.#writers.clear();
    this.#readers.clear();
    this.#apply();
  }
}

/** A callback may have given the block its first boxed value. */
const ownLedgerOf = ({ store: { ledger } }: Block): Ledger | undefined =>
  ledger instanceof WhileRead ? undefined : ledger;
