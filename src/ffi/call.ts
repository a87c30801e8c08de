// One call into C while it runs, and what must be undone when it ends.
import {
  type Address,
  addressMinus,
  type Allocation,
  type Allocator,
  Block,
  codecOf,
  type Codec,
  HandOver,
  Heap,
  type Backend,
  throwAll,
  byte,
} from "../internals.js";
import { Loans } from "./loans.js";
import type { Host } from "./machine.js";

/** The innermost call, of any library. */
let running: Call | undefined;

const openArenas = /* @__PURE__ */ new WeakMap<object, Set<Heap>>();

/** The heap that looks up the addresses which C gives: in the temporaries of running calls, and in the library's arenas. */
export class LibraryHeap extends Heap {
  /** Shared with the other libraries of the address space, since one may return a pointer into another's arena. */
  readonly arenas: Set<Heap>;

  constructor(space: Backend) {
    super(space);
    const identity = space.identity as object;
    this.arenas = openArenas.get(identity) ?? new Set();
    openArenas.set(identity, this.arenas);
  }

  override find(address: Address): Block | undefined {
    for (let call = running; call; call = call.outer) {
      const block = call.blockAt(address, this.backend.identity);
      if (block) return block;
    }
    for (const arena of this.arenas) {
      const block = arena.find(address);
      if (block) return block;
    }
    return undefined;
  }

  override get admitted(): string {
    return "this library's lib.arena()";
  }

  /** An argument may point into any arena of the address space. */
  override admits(target: Block): boolean {
    return target.addressSpace === this.backend.identity;
  }
}

/** What the calls of one library share. */
export class Context {
  #heap: LibraryHeap | undefined;
  #temporaries: Allocator | undefined;

  constructor(readonly host: Host) {}

  /** Made at need, since a module that takes only numbers may have no memory. */
  get heap(): LibraryHeap {
    return (this.#heap ??= new LibraryHeap(this.host.createSpace()));
  }

  get temporaries(): Allocator {
    return (this.#temporaries ??= this.host.temporaries());
  }
}

interface Temporary extends Allocation {
  readonly older: Temporary | undefined;
}

export class Call {
  readonly outer = running;
  #temporaries: Temporary | undefined;
  /** What few calls need, kept apart so that the others are cheap to start and to end. */
  #extras: Extras | undefined;

  constructor(readonly context: Context) {
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- callbacks find their call here
    running = this;
  }

  /** Keeps an error that must not unwind through C, for the running call to throw. With none, it is an unhandled rejection. */
  static report(error: unknown): void {
    // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- it is whatever the callback threw
    if (!running) void Promise.reject(error);
    else running.fail(error);
  }

  get #more(): Extras {
    return (this.#extras ??= { blocks: [], cleanUps: [], errors: [] });
  }

  /** The check of all places and pointers among the arguments, which `verify` runs. */
  get handOver(): HandOver {
    return (this.#more.handOver ??= new HandOver());
  }

  get loans(): Loans {
    return (this.#more.loans ??= new Loans(this.context.host, this));
  }

  /** Zeroed bytes that last until the call ends. */
  allocate(size: number, align: number): Allocation {
    const { store, address } = this.context.temporaries.allocate(size, align);
    this.#temporaries = { store, address, older: this.#temporaries };
    return this.#temporaries;
  }

  /** Makes a temporary a block, which can hold pointers and be pointed to. It ends with the call. */
  blockOf({ store, address }: Allocation, codec: Codec): Block {
    const block = Block.of(store) ?? new Block(this.context.heap, store, address, codec, 0);
    this.#more.blocks.push(block);
    return block;
  }

  /** The temporary or the lent array that holds an address. */
  blockAt(address: Address, addressSpace: unknown): Block | undefined {
    let found = this.#temporaries;
    if ((!found && !this.#extras?.loans) || this.context.heap.backend.identity !== addressSpace) return undefined;
    const holds = (start: Address, size: number): boolean => start <= address && addressMinus(address, start) < size;
    while (found && !holds(found.address, found.store.size)) found = found.older;
    const holder = found ?? this.#extras?.loans?.find(holds);
    if (!holder) return undefined;
    const known = Block.of(holder.store);
    if (known) return known;
    // C got these bytes as written.
    holder.store.mark(0, holder.store.size);
    return this.blockOf(holder, codecOf(byte));
  }

  atEnd(cleanUp: () => void): void {
    this.#more.cleanUps.push(cleanUp);
  }

  /** The last step before C runs. Until here a getter or a conversion could have changed an earlier argument. */
  verify(): void {
    const extras = this.#extras;
    if (extras === undefined) return;
    extras.handOver?.run();
    extras.loans?.begin();
  }

  /** The first step after C has returned. */
  returned(): void {
    const extras = this.#extras;
    if (extras === undefined) return;
    extras.loans?.end();
    if (extras.errors.length) throw extras.errors[0];
  }

  /** The first error is the cause. A later one mostly follows from the zero that C got. */
  fail(error: unknown): void {
    const { errors } = this.#more;
    if (errors.length === 0) errors.push(error);
  }

  /** Ends the call whatever happened, and throws what went wrong. */
  leave(): void {
    running = this.outer;
    const extras = this.#extras;
    if (extras !== undefined) {
      extras.loans?.end();
      for (const block of extras.blocks) block.end("freed");
      for (const cleanUp of extras.cleanUps) cleanUp();
    }
    for (let temporary = this.#temporaries; temporary !== undefined; temporary = temporary.older) {
      try {
        this.context.temporaries.free(temporary);
      } catch (error) {
        this.#more.errors.push(error);
      }
    }
    if (this.#extras !== undefined) throwAll(this.#extras.errors);
  }
}

interface Extras {
  readonly blocks: Block[];
  readonly cleanUps: (() => void)[];
  readonly errors: unknown[];
  handOver?: HandOver;
  loans?: Loans;
}
