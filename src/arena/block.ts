import type { Codec, Region } from "../codec/codec.js";
import { growBits } from "../memory/borrowed.js";
import { MemoryError } from "../memory/errors.js";
import { freeStore, refusing } from "../memory/free.js";
import { type Address, addressPlus, lowBits, showAddress } from "../memory/provenance.js";
import { MAX_MEMORY_BYTES, NO_BYTES, Store } from "../memory/store.js";
import type { Home, Position } from "../raw/home.js";
import { handOver } from "./hand-over.js";
import type { Heap } from "./heap.js";
import { Links } from "./links.js";

/** No system has smaller pages, so that a byte that can be read vouches for the rest of these. */
const PAGE = 4096;

const ENDINGS = {
  freed: /* @__PURE__ */ refusing("the block was freed, or its arena was dropped"),
  released: /* @__PURE__ */ refusing("the block was released to foreign code; reach it with heap.ptr(layout, address)"),
};

/** Foreign memory is viewed only as far as it is used. */
function reopenForeign(this: Store, end: number, path: string): void {
  if (end === 0) return;
  const { heap, address } = Block.of(this)!;
  const bytes = heap.space.bytesAt(address, end);
  if (bytes.length < end) {
    const detail = `expected ${end} bytes at ${showAddress(address)}, found that the memory has ${bytes.length} there`;
    throw new MemoryError("out-of-bounds", detail, path);
  }
  this.attach({ bytes, view: new DataView(bytes.buffer, bytes.byteOffset, end), bits: growBits(this.bits, end) });
}

/** A store at an address: one that an arena allocated, or foreign memory from some address on. */
export class Block extends Links implements Home {
  declare readonly heap: Heap;
  declare readonly address: Address;
  state: "live" | keyof typeof ENDINGS = "live";
  /** Its neighbours among the arena's live blocks. */
  older: Block | undefined;
  newer: Block | undefined;
  /** The last hand-over that reached it, and as which of its targets. */
  walk = 0;
  target = 0;

  constructor(
    heap: Heap,
    readonly store: Store,
    address: Address,
    /** What it was allocated for. Foreign memory has no layout. */
    readonly codec: Codec | undefined,
    readonly id: number,
  ) {
    super(heap, address);
    store.provenance = this;
  }

  static override of({ provenance }: Store): Block | undefined {
    return provenance instanceof Block ? provenance : undefined;
  }

  static foreign(heap: Heap, address: Address): Block {
    return new Block(heap, new Store(NO_BYTES, 0, MAX_MEMORY_BYTES, 1, reopenForeign), address, undefined, 0);
  }

  get owned(): boolean {
    return this.codec !== undefined;
  }

  get addressSpace(): unknown {
    return this.heap.space.identity;
  }

  get size(): number {
    return this.store.size;
  }

  /** A pointer into a block may reach all of it. */
  positionAt(offset: number): Position {
    const { store } = this;
    return { bounds: { store, start: 0, end: store.size, byAddress: true }, offset };
  }

  addressAt(offset: number): number | bigint {
    const address = addressPlus(this.address, offset);
    return this.heap.space.wide ? BigInt(address) : address;
  }

  locate(offset: number): Position {
    const address = addressPlus(this.address, offset);
    if (address <= 0 || address >= 2 ** 64)
      throw new MemoryError("out-of-bounds", `expected to stay within the address space, found the address ${address}`);
    return this.heap.locate(address);
  }

  restOfPage(offset: number): Uint8Array {
    const address = addressPlus(this.address, offset);
    return this.heap.space.bytesAt(address, PAGE - (lowBits(address) % PAGE));
  }

  /** Zeroes what was dropped or taken, which a hand-over cannot do: foreign code may have written there since. */
  override unwrite(start: number, end: number): void {
    const { store } = this;
    this.forget(start, end);
    if (!this.owned || this.state !== "live" || !store.reopen) return;
    try {
      store.open(end, "");
    } catch {
      // Bytes that are gone leak nothing, and cleaning up must not fail.
      return;
    }
    store.bytes.fill(0, store.base + start, store.base + end);
  }

  handOverInputs(region: Region): void {
    handOver(this, region, "room");
  }

  /** Ends every handle, and then drops the boxed values. */
  end(state: keyof typeof ENDINGS): void {
    this.state = state;
    this.forgetAll();
    freeStore(this.store, ENDINGS[state]);
  }
}
