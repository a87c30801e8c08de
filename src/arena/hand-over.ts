// Checks everything that foreign code can reach from some places, and zeroes its padding.
//
// Take `Job = struct({ name: pointer(cstring()), items: pointer(f32, { count: "n" }), n: u32 })`, with n = 2:
//
// 1. The job is the first target. It must be a value, so its three fields must be written.
// 2. Its pointer map has two slots. Each still holds the address of its link, so the link says where it leads.
// 3. `name` adds a text. `items` leads to an `array(f32, 3)`: 2 is within 3, and the array becomes the second target.
// 4. The array is a value and has no pointers. The list has ended, and the text is scanned for its NUL.
// 5. Nothing was refused, so the padding of both targets is zeroed.
import { strideOf } from "../codec/alignment.js";
import { BORROW, type Codec, type Part, type PointerRules } from "../codec/codec.js";
import { codecOf } from "../codec/layout-value.js";
import { sameMeaning } from "../codec/meaning.js";
import { regionsAt } from "../codec/slots.js";
import { check } from "../fast-paths/access.js";
import { arrayCodec } from "../layouts/array.js";
import { u8 } from "../layouts/numbers.js";
import { show } from "../memory/errors.js";
import { Fault, surface } from "../memory/fault.js";
import { type Address, addressMinus } from "../memory/provenance.js";
import { counted, sizedAt, unsizedText } from "../raw/unsized.js";
import { getAddress } from "./addresses.js";
import type { Block, Link } from "./block.js";
import { currentLink } from "./link-to.js";
import { asDeclared, isTarget } from "./pointees.js";
import { pointerMapOf, zeroPadding } from "./pointer-map.js";
import { eachPointerSlot, type SlotVisitor } from "./pointer-slots.js";
import { type Demand, pathTo, pathWithin, type ListedTarget, Targets } from "./targets.js";
import { requireTexts, type Text } from "./texts.js";

/** How many of a pointee fit in `size` bytes. Behind a `void *`, bytes count. */
export function lengthIn(size: number, pointee: Codec | undefined): number {
  if (!pointee) return size;
  const text = unsizedText(pointee);
  if (text) return Math.floor(size / text.unitSize);
  if (size < pointee.size) return 0;
  if (pointee.restriction) return 1;
  return pointee.size ? Math.floor((size - pointee.size) / strideOf(pointee)) + 1 : Infinity;
}

const refusal = (kind: Fault["kind"], detail: string): Fault => new Fault(kind, detail, 0, 0);

/** Refuses a count that is no whole number from 0 to `length`. `name` says which count it is. */
export function requireCount(name: string | undefined, count: unknown, length: number): number {
  if (typeof count !== "bigint" && !Number.isInteger(count))
    throw refusal("invalid-value", `expected ${show(name)} to be a count, found ${show(count)}`);
  const elements = Number(count);
  if (elements >= 0 && elements <= length) return elements;
  throw refusal(
    "out-of-bounds",
    `expected ${show(name)} to be from 0 to the target's length, ${length}, found ${show(count)}`,
  );
}

/** Breadth first, through a list of targets that grows as it is read. Add the roots, and then `run`. */
export class HandOver implements SlotVisitor {
  readonly #targets = new Targets();
  #texts: Text[] | undefined;
  /** The pointer that is being followed: the target that holds it and its offset, or the path of a root. */
  #from: ListedTarget | string = "";
  #at = 0;

  /** Adds a place as a root. The rules of `declared` apply as well as those of the layout that it was made with. */
  addPlace(path: string, block: Block, offset: number, codec: Codec, declared: Codec, demand: Demand): this {
    this.#from = path;
    this.#reachPlace(block, offset, codec, declared, demand);
    return this;
  }

  /** Adds a pointer that lies in no block, as an argument does. It throws a `Fault` for a wrong count. */
  addPointer(path: string, link: Link, count: unknown): void {
    this.#from = path;
    this.#follow(link, link.rules, count);
  }

  /** Adds a plain address, which lies in `block` if that is one of ours. It throws a `Fault` for a wrong count. */
  addAddress(path: string, block: Block | undefined, address: Address, rules: PointerRules, count: unknown): void {
    this.#from = path;
    this.#followChanged(block, address, rules, count);
  }

  run(): void {
    const { list } = this.#targets;
    for (let index = 0; index < list.length; index++) {
      const target = list[index]!;
      try {
        this.#check(target);
      } catch (error) {
        if (error instanceof Fault) error.path = pathWithin(target, error.path);
        throw surface(error, pathTo(target));
      }
    }
    // A `refine` test is user code, which may have freed a block that was checked before.
    for (const { block, offset, codec } of list) block.store.open(offset + codec.size, "");
    if (this.#texts) requireTexts(this.#texts);
    // Foreign memory may be read-only.
    for (const { block, offset, codec, demand } of list)
      if (block.owned) zeroPadding(codec, block.store, offset, demand === "value");
  }

  #check(target: ListedTarget): void {
    const { block, offset, codec, demand } = target;
    const { store } = block;
    const end = offset + codec.size;
    store.open(end, "");
    if (codec.owns) throw new Fault("invalid-layout", "a boxed value has no bytes to hand over", offset, end);
    const fault = demand === "value" && check(codec, store, offset);
    if (fault) throw fault;
    this.#from = target;
    eachPointerSlot(this, pointerMapOf(codec), store, offset);
  }

  pointerAt(declared: PointerRules, at: number, overlaid: boolean, field: Part | undefined, holder: number): void {
    const { block, codec, offset } = this.#from as ListedTarget;
    const { store } = block;
    if (!store.isWritten(at, at + declared.size)) return;
    const address = getAddress(store.view, store.base + at, declared.size);
    const link = currentLink(store, at, address);
    if (address === 0 || (overlaid && !link)) return;
    const rules = overlaid ? rulesInUnion(codec, declared, link!.rules) : declared;
    const isCounted = field && rules === declared && !check(field.codec, store, holder + field.offset);
    const count = isCounted ? (field.codec.decode(store, holder + field.offset, BORROW, false) ?? 0) : undefined;
    this.#at = at;
    try {
      if (!link) return this.#followChanged(block.heap.find(address), address, rules, count);
      if (link.block.addressSpace !== block.addressSpace && !link.block.store.hasEnded)
        throw refusal("invalid-value", "this pointer was copied from another address space");
      this.#follow(link, rules, count);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      const placed = new Fault(error.kind, error.detail, at, at + rules.size);
      placed.path = regionsAt({ codec, store, offset, path: "" }, at)[0].path;
      throw placed;
    }
  }

  #follow(link: Link, rules: PointerRules, given: unknown): void {
    const { block, start, end, codec } = link;
    if (block.store.hasEnded)
      throw refusal("use-after-free", "this pointer's target was freed; write the pointer again");
    const pointee = rules.pointee();
    // A raw copy may have brought the link from a pointer to something else.
    const toPlace = link.toPlace && (rules === link.rules || !pointee || isTarget(codec, pointee));
    // Nothing is known of what a `Ptr` into foreign memory leads to.
    if (!toPlace && !block.owned) return;
    const count = given === undefined ? undefined : requireCount(rules.count, given, lengthIn(end - start, pointee));
    const demand = rules.room || pointee?.kind === "maybeUninit" ? "room" : "value";
    const unit = pointee ?? codec;
    const text = unsizedText(unit);
    if (text) {
      if (demand === "value") this.#reachText(link, text.unitSize, count && count * (pointee ? text.unitSize : 1));
    } else if (toPlace) {
      this.#reachPlace(block, start, codec, unit, demand);
    } else {
      // A `Ptr` one past the end marks that end, and leads to no element.
      const elements = count === undefined ? +(start < end) : pointee ? count : elementsIn(count, end - start, unit);
      this.#reachElements(link, unit, elements, demand);
    }
  }

  #add(block: Block, offset: number, codec: Codec, unit: Codec, demand: Demand): void {
    this.#targets.add({ block, offset, codec, unit, demand, skipped: 0, from: this.#from, at: this.#at });
  }

  #reachPlace(block: Block, offset: number, own: Codec, pointee: Codec, demand: Demand): void {
    this.#add(block, offset, own, own.array?.element ?? own, demand);
    const declared = asDeclared(own, pointee);
    if (declared !== own)
      this.#add(block, offset, declared, declared.array?.element ?? (pointee.restriction ? pointee : declared), demand);
  }

  #reachElements({ block, start, end }: Link, pointee: Codec, elements: number, demand: Demand): void {
    if (elements === 0) return;
    const position = block.positionAt(start);
    const codec = elements === 1 ? sizedAt(pointee, position) : counted(pointee, elements, position);
    if (start + codec.size > end)
      throw refusal("out-of-bounds", `expected a target of ${codec.size} bytes, found ${end - start}`);
    this.#add(block, start, codec, codec.array?.element ?? pointee, demand);
  }

  #reachText({ block, start, end }: Link, unitSize: number, countedBytes: number | undefined): void {
    if (countedBytes === 0 && start === end) return;
    // The count may go past the NUL.
    if (countedBytes) this.#add(block, start, arrayCodec(codecOf(u8), countedBytes), codecOf(u8), "value");
    (this.#texts ??= []).push({ block, start, end, unitSize, from: this.#from, at: this.#at });
  }

  /**
   * An address that we did not store. If it lies in one of our blocks, foreign code may have written
   * there unseen, so that nothing is demanded of its state; but its count and its own pointers are checked.
   */
  #followChanged(block: Block | undefined, address: Address, rules: PointerRules, count: unknown): void {
    if (!block) return;
    const offset = addressMinus(address, block.address);
    const pointee = rules.pointee();
    if (count !== undefined) requireCount(rules.count, count, lengthIn(block.size - offset, pointee));
    if (offset === 0 && pointee && isTarget(block.codec!, pointee))
      this.#reachPlace(block, offset, block.codec!, pointee, "room");
  }
}

/** How many elements a count of bytes touches, of those that fit. */
const elementsIn = (bytes: number, room: number, element: Codec): number =>
  Math.min(Math.ceil(bytes / (strideOf(element) || 1)), lengthIn(room, element));

/** Of a union's pointers, the one that was written counts. If another layout wrote it, those like it do. */
function rulesInUnion(holder: Codec, declared: PointerRules, written: PointerRules): PointerRules {
  if (pointerMapOf(holder).all.has(written)) return written;
  const [ours, theirs] = [declared.pointee(), written.pointee()];
  return (ours && theirs ? sameMeaning(ours, theirs) : ours === theirs) ? declared : written;
}

export function handOver(block: Block, offset: number, codec: Codec, demand: Demand): void {
  new HandOver().addPlace("", block, offset, codec, codec, demand).run();
}
