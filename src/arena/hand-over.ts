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
import { zeroPadding } from "../codec/padding.js";
import { regionsAt } from "../codec/slots.js";
import { peeled } from "../codec/wrappers.js";
import { check } from "../fast-paths/access.js";
import { arrayCodec } from "../layouts/array.js";
import { u8 } from "../layouts/numbers.js";
import { show } from "../memory/errors.js";
import { Fault, placed, surface } from "../memory/fault.js";
import { type Address, addressMinus } from "../memory/provenance.js";
import { takingShortcuts } from "../memory/shortcuts.js";
import type { Store } from "../memory/store.js";
import { counted, sizedAt, unsizedText } from "../raw/unsized.js";
import { getAddress } from "./addresses.js";
import { type Block, type BlockOwner, type Link, Links } from "./block.js";
import { currentLink, DROPPED_CALLBACK, storable } from "./link-to.js";
import { asDeclared, isTarget } from "./pointees.js";
import { pointerMapOf } from "./pointer-map.js";
import { eachPointerSlot, type SlotVisitor } from "./pointer-slots.js";
import { type Demand, pathTo, pathWithin, type ListedTarget, type Reached, type Source, Targets } from "./targets.js";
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

/** Whether a place of no elements may stand for one. Its block has room for one number, and nothing says how much C uses. */
const mayBeEmpty = (pointee: Codec): boolean => peeled(pointee).content.kind === "number";

const FREED = "this pointer's target was freed; write the pointer again";

export const NO_ELEMENT = "expected at least one element, since no count says that C may use none; found none";

/** The value of the field that counts a pointer's target, unless it holds none. */
export function countIn({ codec, offset }: Part, store: Store, holder: number): unknown {
  const isLength = codec.kind === "number" && codec.signed === false && codec.size >= 4 && !codec.bigEndian;
  // The usual `size_t` is read as an address is, which makes no `bigint`.
  if (takingShortcuts && isLength && codec.size <= 8 && store.isWritten(holder + offset, holder + offset + codec.size))
    return getAddress(store.view, store.base + holder + offset, codec.size);
  return check(codec, store, holder + offset) ? undefined : (codec.decode(store, holder + offset, BORROW, false) ?? 0);
}

const refusal = (kind: Fault["kind"], detail: string): Fault => new Fault(kind, detail, 0, 0);

/** A count is a field's name, the numbers of parameters, or a fixed number. */
function nameOfCount(name = ""): string {
  if (/^\d+$/.test(name)) return `parameter ${name}`;
  return /^=\d+$/.test(name) ? "the declared length" : `the count ${show(name)}`;
}

/** Refuses a count that is no whole number from 0 to `length`. `name` says which count it is. */
export function requireCount(name: string | undefined, count: unknown, length: number): number {
  if (typeof count !== "bigint" && !Number.isInteger(count))
    throw refusal("invalid-value", `expected ${nameOfCount(name)} to be a whole number, found ${show(count)}`);
  const elements = Number(count);
  if (elements >= 0 && elements <= length) return elements;
  throw refusal(
    "out-of-bounds",
    `expected ${nameOfCount(name)} to be from 0 to the target's length, ${length}, found ${typeof count === "bigint" ? count : show(count)}`,
  );
}

/** A block that C can reach, and whether through a pointer that only reads. */
export interface Reach extends Reached {
  readonly block: Block;
  readonly readOnly: boolean;
}

/** Breadth first, through a list of targets that grows as it is read. Add the roots, and then `run`. */
export class HandOver implements SlotVisitor {
  readonly #targets = new Targets();
  #texts: Text[] | undefined;
  /** The pointer that is being followed: the target that holds it and its offset, or the path of a root. */
  #from: Source | string = "";
  #at = 0;
  /** Of a call: every block that C can reach. */
  readonly #reached: Reach[] | undefined;

  /** A call passes a list for the blocks, which it will hold. It also never lets C find no element where it expects one. */
  constructor(reached?: Reach[]) {
    this.#reached = reached;
  }

  /** Adds a place as a root. The rules of `declared` apply as well as those of the layout that it was made with. */
  addPlace(path: string, block: Block, offset: number, codec: Codec, declared: Codec, demand: Demand): this {
    this.#from = path;
    this.#reachPlace(block, offset, codec, declared, demand);
    return this;
  }

  /** Adds a pointer that is an argument itself, and leads into the address space of `heap`. Gives its address. */
  addPointer(path: string, heap: BlockOwner, rules: PointerRules, value: unknown, count: unknown): Address {
    this.#from = path;
    try {
      const target = storable(rules, 0, heap, value);
      if (typeof target === "object") this.#follow(target, rules, count);
      else if (target !== 0) this.#followChanged(heap.find(target), target, rules, count);
      return typeof target === "object" ? target.address : target;
    } catch (error) {
      throw placed(error, path);
    }
  }

  /** Adds the pointers of a value that lies at no address, since C gets a copy of it. */
  addPointersIn(path: string, codec: Codec, store: Store): void {
    this.#from = { store, offset: 0, codec, skipped: 0, from: path, at: 0 };
    try {
      eachPointerSlot(this, pointerMapOf(codec), store, 0);
    } catch (error) {
      throw surface(error, path);
    }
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
    // So may a later argument's getter, and a pointer that demands nothing has no target in the list.
    const freed = this.#reached?.find(({ block }) => block.store.hasEnded);
    if (freed) throw surface(refusal("use-after-free", FREED), pathTo(freed));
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
    const { store, codec, offset } = this.#from as Source;
    const { space } = Links.of(store)!.heap!.backend;
    if (!store.isWritten(at, at + declared.size)) return;
    const address = getAddress(store.view, store.base + at, declared.size);
    const link = currentLink(store, at, address);
    if (address === 0 || ((overlaid || declared.code) && !link)) return;
    const rules = overlaid ? rulesInUnion(codec, declared, link!.rules) : declared;
    const count = field && rules === declared ? countIn(field, store, holder) : undefined;
    this.#at = at;
    try {
      if (!link) return this.#followChanged(space.find(address), address, rules, count);
      if (link.block.addressSpace !== space && !link.block.store.hasEnded)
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
      throw refusal(
        "use-after-free",
        link.rules.code ? DROPPED_CALLBACK : "this pointer's target was freed; write the pointer again",
      );
    const pointee = rules.pointee();
    this.#reached?.push({ block, readOnly: rules.readOnly === true, from: this.#from, at: this.#at });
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
      if (this.#reached && count === undefined && pointee && end - start < pointee.size && !mayBeEmpty(pointee))
        throw refusal("out-of-bounds", NO_ELEMENT);
      this.#reachPlace(block, start, codec, unit, demand);
    } else {
      // A `Ptr` one past the end marks that end, and leads to no element.
      const elements = count === undefined ? +(start < end) : pointee ? count : elementsIn(count, end - start, unit);
      this.#reachElements(link, unit, elements, demand);
    }
  }

  #add(block: Block, offset: number, codec: Codec, unit: Codec, demand: Demand): void {
    const { store } = block;
    this.#targets.add({ block, store, offset, codec, unit, demand, skipped: 0, from: this.#from, at: this.#at });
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
    if (!block || block.store.hasEnded) return;
    this.#reached?.push({ block, readOnly: rules.readOnly === true, from: this.#from, at: this.#at });
    const offset = addressMinus(address, block.address);
    const pointee = rules.pointee();
    if (count !== undefined) requireCount(rules.count, count, lengthIn(block.size - offset, pointee));
    if (offset === 0 && pointee && block.codec && isTarget(block.codec, pointee))
      this.#reachPlace(block, offset, block.codec, pointee, "room");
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
