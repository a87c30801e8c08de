import type { Codec } from "../codec/codec.js";
import type { Address, Provenance } from "../memory/provenance.js";
import type { Store } from "../memory/store.js";
import type { Block } from "./block.js";
import type { Heap } from "./heap.js";
import type { PointerRules } from "./pointer-rules.js";

/** No two pointers start within this many bytes of each other. */
const MIN_POINTER = 4;
const MAX_POINTER = 8;
/** Up to this many entries are made at once, since an array that grows takes room for 17. */
const FEW = 16;

/** What a stored pointer was made from. It counts only while its slot still holds `address`. */
export interface Link {
  /** The offset of the slot. */
  readonly at: number;
  readonly rules: PointerRules;
  readonly address: Address;
  readonly block: Block;
  /** The bytes of the block from the target on that the place or the `Ptr` could reach. */
  readonly start: number;
  readonly end: number;
  /** The layout of the place, if it was one. */
  readonly place: Codec | undefined;
}

/** The pointers that were stored in one store: a block, or a draft or a copy of a part of one. */
export class Links implements Provenance {
  /** By offset, which makes one block of a million pointers as quick as a million blocks of one. */
  #slots: (Link | undefined)[] | undefined;

  constructor(
    /** The arena that looks up the addresses which foreign code wrote here. */
    public heap: Heap | undefined,
    readonly address: Address | undefined,
  ) {}

  static of(store: Store): Links | undefined {
    return store.provenance as Links | undefined;
  }

  static ensure(store: Store): Links {
    return (store.provenance ??= new Links(undefined, undefined)) as Links;
  }

  at(offset: number): Link | undefined {
    const link = this.#slots?.[offset >>> 2];
    return link?.at === offset ? link : undefined;
  }

  add(link: Link, storeSize: number): void {
    this.#slots ??= new Array<Link | undefined>(Math.min(Math.ceil(storeSize / MIN_POINTER), FEW));
    this.#slots[link.at >>> 2] = link;
  }

  /** The links that share a byte with a range. */
  #touching(start: number, end: number): Link[] {
    const slots = this.#slots!;
    const found: Link[] = [];
    const last = Math.min(Math.ceil(end / MIN_POINTER), slots.length);
    for (let index = Math.max(0, start - MAX_POINTER) >>> 2; index < last; index++) {
      const link = slots[index];
      if (link && link.at < end && link.at + link.rules.size > start) found.push(link);
    }
    return found;
  }

  forget(start: number, end: number): void {
    if (this.#slots && start < end) for (const { at } of this.#touching(start, end)) this.#slots[at >>> 2] = undefined;
  }

  protected forgetAll(): void {
    this.#slots = undefined;
  }

  unwrite(start: number, end: number): void {
    this.forget(start, end);
  }

  copy(source: Store, from: number, target: Store, to: number, count: number): void {
    const origin = Links.of(source);
    const incoming = origin && origin.#slots ? origin.#touching(from, from + count) : [];
    Links.of(target)?.forget(to, to + count);
    for (const link of incoming) {
      if (link.at >= from && link.at + link.rules.size <= from + count)
        Links.ensure(target).add({ ...link, at: link.at - from + to }, target.size);
    }
    // A store that is nothing but a copy, as a read of a union gives, stands for its source.
    if (origin?.heap && count === target.size && target.provenance?.address === undefined)
      Links.ensure(target).heap = origin.heap;
  }
}
