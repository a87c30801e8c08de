// The typed arrays that one call lends to C. Native code gets their own bytes. WebAssembly gets a copy, which is
// copied back, unless the array is a view of the module's memory.
import {
  type Address,
  addressPlus,
  type Allocation,
  type Allocator,
  borrowStore,
  currentBytes,
  MemoryError,
} from "../internals.js";
import type { Host } from "./machine.js";

/** A copy keeps the array's offset from a multiple of this, so that arrays which share it all stay aligned. */
const WIDEST_NUMBER = 8;

interface Loan {
  readonly view: ArrayBufferView;
  readonly path: string;
  /** Its bytes and their range in their buffer, as they were when the call began. */
  readonly bytes: Uint8Array;
  readonly start: number;
  readonly end: number;
  /** Where foreign code can reach the bytes themselves. */
  readonly address: Address | undefined;
  /** For a `Ptr` into those. */
  own?: Allocation;
  copy?: { readonly allocation: Allocation; readonly offset: number };
  use?: "copied" | "read" | "write";
}

function copiedBytes({ copy, start, end }: Loan): Uint8Array {
  const {
    allocation: { store },
    offset,
  } = copy!;
  store.open(store.size, "");
  return store.bytes.subarray(store.base + offset, store.base + offset + end - start);
}

const isWhole = ({ bytes, start, end }: Loan): boolean => start === end || bytes[end - start - 1] !== undefined;

export class Loans {
  readonly #loans: Loan[] = [];
  readonly #host: Host;
  readonly #allocator: Pick<Allocator, "allocate">;
  #begun = false;

  constructor(host: Host, allocator: Pick<Allocator, "allocate">) {
    this.#host = host;
    this.#allocator = allocator;
  }

  /** Must precede the call's first allocation, which may grow a memory and so detach the views of it. */
  note(view: ArrayBufferView, path: string): void {
    const bytes = currentBytes(view, path);
    const start = bytes.byteOffset;
    this.#loans.push({ view, path, bytes, start, end: start + bytes.length, address: this.#host.addressOf(bytes) });
  }

  #loanOf(view: ArrayBufferView): Loan {
    return this.#loans.find((loan) => loan.view === view)!;
  }

  sizeOf(view: ArrayBufferView): number {
    const { start, end } = this.#loanOf(view);
    return end - start;
  }

  /** The address of a copy in `size` bytes, which is not copied back. */
  copyOut(view: ArrayBufferView, size: number, align: number): Address {
    const loan = this.#loanOf(view);
    const { store, address } = this.#allocator.allocate(size, align);
    if (this.#outlivesItsArray(loan)) store.bytes.copyWithin(store.base, loan.start, loan.end);
    else if (isWhole(loan)) store.bytes.set(loan.bytes, store.base);
    loan.use ??= "copied";
    return address;
  }

  /** A view of a module's memory is detached by its growth, while the bytes stay where they were. */
  #outlivesItsArray({ address }: Loan): boolean {
    return address !== undefined && this.#host.keepsAddresses;
  }

  lend(view: ArrayBufferView, align: number, writable: boolean): Address {
    const loan = this.#loanOf(view);
    if (loan.use !== "write") loan.use = writable ? "write" : "read";
    if (loan.address !== undefined) return loan.address;
    if (!loan.copy) this.#makeRoom(loan, align);
    return addressPlus(loan.copy!.allocation.address, loan.copy!.offset);
  }

  /** Arrays that overlap share one copy, so that C sees them overlap as it would natively. */
  #makeRoom(first: Loan, align: number): void {
    const group = new Set([first]);
    let { start, end } = first;
    for (const member of group) {
      for (const other of this.#loans)
        if (other.bytes.buffer === member.bytes.buffer && other.start < member.end && member.start < other.end)
          group.add(other);
      start = Math.min(start, member.start);
      end = Math.max(end, member.end);
    }
    start -= start % WIDEST_NUMBER;
    const allocation = this.#allocator.allocate(end - start, Math.max(align, WIDEST_NUMBER));
    for (const member of group) member.copy = { allocation, offset: member.start - start };
  }

  /** Copies in, once no more user code runs before C. */
  begin(): void {
    for (const loan of this.#loans) {
      if (!isWhole(loan) && !(loan.use && this.#outlivesItsArray(loan)))
        throw new MemoryError(
          "use-after-free",
          "this array was detached or has shrunk since the call began",
          loan.path,
        );
      if (loan.use && loan.copy) copiedBytes(loan).set(loan.bytes);
    }
    this.#begun = true;
  }

  /** Copies back, once, if C ran at all. */
  end(): void {
    if (!this.#begun) return;
    this.#begun = false;
    for (const loan of this.#loans)
      if (loan.use === "write" && loan.copy && isWhole(loan)) loan.bytes.set(copiedBytes(loan));
  }

  /** The array that C reaches directly at some address. */
  find(holds: (start: Address, size: number) => boolean): Allocation | undefined {
    if (this.#host.keepsAddresses) return undefined;
    const loan = this.#loans.find(({ use, address, start, end }) => use && holds(address!, end - start));
    return loan && (loan.own ??= { store: borrowStore(loan.bytes), address: loan.address! });
  }
}
