import type { Arena } from "../../types/api/arena.js";
import { toArena } from "../arena/arena.js";
import type { Backend } from "../arena/backend.js";
import { type Block, type BlockOwner, Links } from "../arena/block.js";
import { requireCount } from "../arena/hand-over.js";
import { Heap } from "../arena/heap.js";
import { NativeBackend } from "../arena/native-backend.js";
import { WasmBackend } from "../arena/wasm-backend.js";
import type { Codec, TextRules } from "../codec/codec.js";
import { anyCodecOf } from "../codec/layout-value.js";
import { read } from "../fast-paths/access.js";
import { cstring, MAX_UNITS } from "../layouts/cstring.js";
import { borrowStore } from "../memory/borrowed.js";
import { below, MemoryError } from "../memory/errors.js";
import { placed } from "../memory/fault.js";
import type { Holdable } from "../memory/holding.js";
import { type Address, addressMinus } from "../memory/provenance.js";
import { openStore } from "../memory/store.js";
import { Place } from "../place/place.js";
import type { Position } from "../raw/addressed.js";
import { requireWithin } from "../raw/bounds.js";
import { counted, sizedAt, unsizedText } from "../raw/unsized.js";
import { BlocksForCalls } from "./blocks-for-calls.js";
import { Mallocs } from "./mallocs.js";
import { PagedBackend } from "./paged-backend.js";
import { Scratch } from "./scratch.js";
import { hasPointers } from "./staged.js";
import { FleetingBlock, type Temporaries, Temporary } from "./temporary.js";

type Callable = (...args: unknown[]) => unknown;

/** The value of bytes that C gave, from a copy. Its pointers lead into `heap`, which is needed only if it has any. */
export function decodeCopy(codec: Codec, bytes: Uint8Array, path: string, heap: BlockOwner | undefined): unknown {
  const store = openStore(codec.size, codec.align, path);
  store.bytes.set(bytes, store.base);
  store.mark(0, codec.size);
  if (heap) store.provenance = new Links(heap, undefined);
  return read(codec, store, 0, path);
}

function countedText({ get, unitSize, format }: TextRules, bytes: Uint8Array, path: string): string {
  const count = bytes.length / unitSize;
  if (count > MAX_UNITS) throw new MemoryError("limit", "too much text for one string; read it as bytes", path);
  const text = get(new DataView(bytes.buffer, bytes.byteOffset, bytes.length), 0, count);
  if (text !== undefined) return text;
  const detail = `expected the text of a ${format}, found other bytes; pass { lossy: true } or another encoding`;
  throw new MemoryError("invalid-value", detail, path);
}

/** An address space, as the calls of a library use it. An argument may point into any arena there. */
export class LibraryMemory extends Heap {
  readonly blocksForCalls: Temporaries = new BlocksForCalls(this);

  private constructor(
    backend: Backend,
    readonly temporaries: Temporaries,
  ) {
    super(backend);
  }

  /** `copy` stands in for a `view` where a host has none. */
  static native(addressOf: Callable, access: { view: Callable } | { copy: Callable }): LibraryMemory {
    const backend =
      "view" in access ? new PagedBackend(addressOf, access.view) : new NativeBackend(addressOf, access.copy);
    return new LibraryMemory(backend, new Scratch(backend));
  }

  static wasm(memory: unknown, alloc: Callable, free: Callable): LibraryMemory {
    const backend = new WasmBackend(memory, alloc, free);
    return new LibraryMemory(backend, new Mallocs(backend));
  }

  override get admitted(): string {
    return "this library's lib.arena()";
  }

  override admits(target: Block): boolean {
    return target.addressSpace === this.backend.space;
  }

  override keeperOf(block: Block): Holdable | undefined {
    return block instanceof FleetingBlock ? undefined : super.keeperOf(block);
  }

  arena<Address extends number | bigint>(): Arena<Address> {
    return toArena(new Heap(this.backend));
  }

  /** A block over a temporary or a typed array, for the pointers that C gives into it. Its call must end it. */
  blockOver(bytes: Temporary | Uint8Array, address: Address): Block {
    return new FleetingBlock(this, bytes instanceof Temporary ? bytes.ownStore() : borrowStore(bytes), address);
  }

  /** Where C's pointer leads. A block that has ended is still found while a call holds it, and C may still use its bytes. */
  #positionOf(address: Address): Position {
    const found = this.find(address);
    const block = found && !found.store.hasEnded ? found : this.foreignAt(address);
    return block.positionAt(addressMinus(address, block.address));
  }

  /** The layout of what lies at a position: `count` elements, or else one value. It runs no user code. */
  #extentAt(codec: Codec, position: Position, name: string | undefined, count: unknown, path: string): Codec {
    try {
      const whole =
        count === undefined ? sizedAt(codec, position) : counted(codec, requireCount(name, count, Infinity), position);
      requireWithin(position.bounds, position.offset, whole.size);
      return whole;
    } catch (error) {
      throw error instanceof MemoryError ? below(path, error) : placed(error, path);
    }
  }

  /** A copy of what C points to. `name` says which parameter `count` is. Pointers in the copy lead into `heap`. */
  copyAt(
    codec: Codec,
    address: Address,
    name: string | undefined,
    count: unknown,
    path: string,
    heap: BlockOwner,
  ): unknown {
    const position = this.#positionOf(address);
    const whole = this.#extentAt(codec, position, name, count, path);
    const { bytes, base } = position.bounds.store;
    const source = bytes.subarray(base + position.offset, base + position.offset + whole.size);
    const text = count === undefined ? undefined : unsizedText(codec);
    return text
      ? countedText(text, source, path)
      : decodeCopy(whole, source, path, hasPointers(whole) ? heap : undefined);
  }

  /** The text of a message, which is better garbled than lost. */
  textAt(address: Address): string {
    return this.copyAt(anyCodecOf(cstring({ lossy: true })), address, undefined, undefined, "", this) as string;
  }

  /** An unwritten place over `count` elements that C wants filled, and the block that its user must end. */
  roomAt(codec: Codec, address: Address, name: string | undefined, count: unknown, path: string): [Place, Block] {
    const whole = this.#extentAt(codec, this.#positionOf(address), name, count, path);
    const block = this.foreignAt(address);
    return [new Place(whole, block.store, 0), block];
  }
}
