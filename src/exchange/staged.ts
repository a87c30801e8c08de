import { setAddress } from "../arena/addresses.js";
import type { BlockOwner } from "../arena/block.js";
import { countIn, type HandOver } from "../arena/hand-over.js";
import { asDeclared } from "../arena/pointees.js";
import { holdsPointers, pointerMapOf } from "../arena/pointer-map.js";
import { eachPointerSlot, type SlotVisitor } from "../arena/pointer-slots.js";
import type { Codec, Part, PointerRules, Region } from "../codec/codec.js";
import { zeroPadding } from "../codec/padding.js";
import { regionsAt } from "../codec/slots.js";
import { check, write } from "../fast-paths/access.js";
import { joinPath, MemoryError } from "../memory/errors.js";
import { surface } from "../memory/fault.js";
import type { Address } from "../memory/provenance.js";
import { copyRange, openStore, type Store } from "../memory/store.js";
import { ArgumentLinks, type Unplaced } from "./as-argument.js";

const NONE: readonly Unplaced[] = [];

export const hasPointers = (codec: Codec): boolean => holdsPointers(pointerMapOf(codec));

/**
 * One argument, encoded and checked in bytes of the library's own. C gets a copy of them. Nothing is allocated in C's
 * memory for this, so that a call knows all its typed arrays before a growing memory can detach one.
 */
export class Staged implements SlotVisitor {
  readonly store: Store;
  /** The fields that are still to get an address. */
  readonly unplaced: readonly Unplaced[];
  /** How many of those have got their count. */
  #counted = 0;
  /** Whether any other pointer in it must be handed over. */
  leadsOn = false;
  /** The layout that the parameter declares, if that is another object than a place's own. */
  #declared: Codec | undefined;

  /** `heap` is what its pointers lead into. It is needed only if the layout has any. */
  private constructor(
    readonly codec: Codec,
    readonly path: string,
    heap: BlockOwner | undefined,
  ) {
    this.store = openStore(codec.size, codec.align, path);
    this.unplaced = heap ? (this.store.provenance = new ArgumentLinks(heap, undefined)).unplaced : NONE;
  }

  static value(codec: Codec, value: unknown, path: string, heap: BlockOwner | undefined): Staged {
    const staged = new Staged(codec, path, heap);
    write(codec, staged.store, 0, value, path, false);
    if (!heap) return staged;
    leadInto(staged, heap);
    eachPointerSlot(staged, pointerMapOf(codec), staged.store, 0);
    return staged;
  }

  /** A copy of a place, which must be a value by its own layout and as the `pointee` that C expects. */
  static copyOf(place: Region, pointee: Codec, path: string, heap: BlockOwner | undefined): Staged {
    const { codec, offset } = place;
    if (codec.owns) throw new MemoryError("invalid-layout", "a boxed value has no bytes to hand over", path);
    place.store.open(offset + codec.size, path);
    const staged = new Staged(codec, path, heap);
    const { store } = staged;
    copyRange(place.store, offset, store, 0, codec.size, false);
    const declared = asDeclared(codec, pointee);
    if (declared !== codec) staged.#declared = declared;
    const isRoom = pointee.kind === "maybeUninit";
    const fault = !isRoom && (check(codec, store, 0) ?? (declared !== codec && check(declared, store, 0)));
    if (fault) throw surface(fault, path);
    zeroPadding(codec, store, 0, !isRoom);
    if (heap) leadInto(staged, heap);
    staged.leadsOn = heap !== undefined;
    return staged;
  }

  pointerAt(rules: PointerRules, at: number, _overlaid: boolean, field: Part | undefined, holder: number): void {
    const next = this.unplaced[this.#counted];
    // Each field of a union visits its slots, so the rules must match too.
    if (next?.at !== at || next.pointee.rules !== rules) return void (this.leadsOn = true);
    next.count = field && countIn(field, this.store, holder);
    this.#counted++;
  }

  addPointersTo(handOver: HandOver): void {
    handOver.addPointersIn(this.path, this.codec, this.store);
    if (this.#declared) handOver.addPointersIn(this.path, this.#declared, this.store);
  }

  pathOf({ at }: Unplaced): string {
    return joinPath(this.path, regionsAt({ codec: this.codec, store: this.store, offset: 0, path: "" }, at)[0].path);
  }

  place({ at, pointee }: Unplaced, address: Address): void {
    setAddress(this.store.view, this.store.base + at, pointee.rules.size, address);
  }

  get bytes(): Uint8Array {
    const { bytes, base, size } = this.store;
    return bytes.subarray(base, base + size);
  }
}

/** A copy of a whole place takes over that place's heap, and its pointers must still lead into the call's. */
function leadInto({ store }: Staged, heap: BlockOwner): void {
  (store.provenance as ArgumentLinks).heap = heap;
}
