import { zeroBytes } from "../arena/backend.js";
import { Block, type BlockOwner } from "../arena/block.js";
import type { Codec, Region, TextRules } from "../codec/codec.js";
import { codecOf } from "../codec/layout-value.js";
import { zeroPadding } from "../codec/padding.js";
import { copyAscii } from "../codec/text.js";
import { readValue, writeValue } from "../codec/transfer.js";
import { check, tryRead, tryWrite } from "../fast-paths/access.js";
import { DECLINED } from "../fast-paths/routines.js";
import { LONGER_TEXT } from "../layouts/cstring.js";
import { u8 } from "../layouts/numbers.js";
import { surface } from "../memory/fault.js";
import type { Address } from "../memory/provenance.js";
import { takingShortcuts } from "../memory/shortcuts.js";
import { copyBytes, NO_BYTES, Store } from "../memory/store.js";

export const NO_STORE = /* @__PURE__ */ new Store(NO_BYTES, 0, 0, 1);

/** Bytes that C has only while one call runs. Nothing can hold them for longer. */
export class FleetingBlock extends Block {
  constructor(heap: BlockOwner, store: Store, address: Address) {
    super(heap, store, address, codecOf(u8), 0);
    store.mark(0, store.size);
  }
}

/**
 * Bytes that a call has in C's memory. They start with any content, so each must be written, or cleared. They lie at `at`
 * of a store that many share, since one of their own would cost as much as the call.
 */
export class Temporary {
  shared = NO_STORE;
  at = 0;
  address: Address = 0;
  reserved = 0;
  align = 1;
  /** How many bytes C may use. Text may turn out shorter than the room that was reserved. */
  size = 0;
  /** Made when an address in it is first looked up. */
  block: Block | undefined = undefined;

  begin(shared: Store, at: number, address: Address, size: number, align: number): void {
    this.shared = shared;
    this.at = at;
    this.address = address;
    this.reserved = this.size = size;
    this.align = align;
  }

  /** Ends the pointers that C gave into it. */
  end(): void {
    this.block?.end("freed");
    this.block = undefined;
  }

  /** User code, and C, may have grown the memory since the last access. */
  open(): Store {
    const { shared } = this;
    shared.open(this.at + this.reserved, "");
    return shared;
  }

  /** A store of just these bytes, so that an error's offsets count from here. */
  ownStore(): Store {
    const shared = this.open();
    return new Store(shared, shared.base + this.at, this.size, this.align, "arena", shared.source);
  }

  /** A view that lasts until the memory grows. */
  bytes(): Uint8Array {
    const { bytes, base } = this.open();
    return bytes.subarray(base + this.at, base + this.at + this.size);
  }

  clear(start = 0, end = this.reserved): this {
    const shared = this.open();
    zeroBytes(shared, shared.base + this.at + start, end - start);
    return this;
  }

  /** Takes the bytes of a store of the library's own, and zeroes the rest. */
  copy(source: Store): this {
    const shared = this.open();
    copyBytes(source, source.base, shared, shared.base + this.at, source.size);
    return source.size < this.reserved ? this.clear(source.size) : this;
  }

  /** For a uniform layout, whose check runs no user code. */
  copyPlace({ codec, store, offset }: Region, path: string): this {
    store.open(offset + codec.size, path);
    const fault = check(codec, store, offset);
    if (fault) throw surface(fault, path, -offset);
    const shared = this.open();
    copyBytes(store, store.base + offset, shared, shared.base + this.at, codec.size);
    zeroPadding(codec, shared, this.at, true);
    return this;
  }

  /** For a layout with no pointers. */
  write(codec: Codec, value: unknown, path: string): this {
    if (!tryWrite(codec, this.shared, this.at, value)) this.writePlainly(codec, value, path);
    return this;
  }

  private writePlainly(codec: Codec, value: unknown, path: string): void {
    writeValue({ codec, store: this.ownStore(), offset: 0, path }, value, false);
  }

  /** What C left here, for a layout with no pointers. */
  read(codec: Codec, path: string): unknown {
    this.open().mark(this.at, this.at + codec.size);
    const value = tryRead(codec, this.shared, this.at);
    return value === DECLINED ? this.readPlainly(codec, path) : value;
  }

  private readPlainly(codec: Codec, path: string): unknown {
    const store = this.ownStore();
    store.mark(0, codec.size);
    return readValue({ codec, store, offset: 0, path });
  }

  /** Stores a text that is known to fit, and its NUL. Gives its length in units, or `undefined` if it cannot be stored. */
  writeText(rules: TextRules, text: string): number | undefined {
    const { bytes, base } = this.open();
    const start = base + this.at;
    if (!takingShortcuts || rules.unitSize !== 1 || text.length >= LONGER_TEXT || !copyAscii(text, bytes, start))
      return this.writeAnyText(rules, text);
    bytes[start + text.length] = 0;
    this.size = text.length + 1;
    return text.length;
  }

  private writeAnyText({ put, unitSize }: TextRules, text: string): number | undefined {
    const length = put(text, this.shared.view, this.shared.base + this.at, this.reserved / unitSize - 1);
    if (length === undefined) return undefined;
    this.size = (length + 1) * unitSize;
    this.clear(length * unitSize, this.size);
    return length;
  }

  /** The bytes lie at `start` of this view, which lasts until the memory grows. */
  get view(): DataView {
    return this.open().view;
  }

  get start(): number {
    return this.shared.base + this.at;
  }
}

/** Where the calls of one address space get their temporaries. */
export interface Temporaries {
  /** Gives bytes to one that has none. `size` is not 0. */
  allocate(temporary: Temporary, size: number, align: number): void;
  free(temporary: Temporary): void;
}
