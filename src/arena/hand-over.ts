// Checks everything that foreign code can reach from one place, and zeroes its padding.
import { strideOf } from "../codec/alignment.js";
import { BORROW, CHECK, type Codec, type Part, type Region } from "../codec/codec.js";
import { requireWritten } from "../codec/refusals.js";
import { regionsAt } from "../codec/slots.js";
import { sameLayout } from "../codec/snapshots.js";
import { faultIn } from "../codec/transfer.js";
import { tryCheck } from "../fast-paths/routines.js";
import { allWritten } from "../memory/bits.js";
import { joinPath, MemoryError, show } from "../memory/errors.js";
import { Fault, surface } from "../memory/fault.js";
import { type Address, addressMinus } from "../memory/provenance.js";
import type { Store } from "../memory/store.js";
import { counted, findNul, sizedAt, unsizedText } from "../raw/unsized.js";
import { getAddress } from "./addresses.js";
import type { Block } from "./block.js";
import { currentLink, isTarget } from "./link-to.js";
import type { Link } from "./links.js";
import { planOf, zeroPadding } from "./plan.js";
import type { PointerRules } from "./pointer-rules.js";
import { eachPointerSlot, type SlotVisitor } from "./pointer-slots.js";

/** An error names only this many of the pointers that led to it. */
const MAX_HOPS_NAMED = 8;

/** A value must be written, room need not be, and text must be written up to a NUL. */
type Demand = "value" | "room" | "text";

interface Target {
  readonly block: Block;
  readonly offset: number;
  readonly end: number;
  readonly codec: Codec;
  readonly demand: Demand;
  /** The target that points here, and the offset of that pointer. */
  readonly from: Target | undefined;
  readonly at: number;
}

const isSame = (a: Target, b: Target): boolean =>
  a.offset === b.offset && a.end === b.end && a.demand === b.demand && sameLayout(a.codec, b.codec);

/** The path from the place that was handed over to the pointer at `at` in `holder`. */
function pathTo(holder: Target | undefined, at: number): string {
  let path = "";
  for (let hops = 0; holder; at = holder.at, holder = holder.from) {
    if (hops++ === MAX_HOPS_NAMED) return joinPath("…", path);
    const { codec, block, offset } = holder;
    path = joinPath(regionsAt({ codec, store: block.store, offset, path: "" }, at)[0].path, path);
  }
  return path;
}

/** How many of a layout fit in `size` bytes. */
function lengthIn(size: number, codec: Codec): number {
  const text = unsizedText(codec);
  if (text) return Math.floor(size / text.unitSize);
  if (size < codec.size) return 0;
  if (codec.restriction) return 1;
  return codec.size ? Math.floor((size - codec.size) / strideOf(codec)) + 1 : Infinity;
}

const reopen = ({ block, end }: Target): void => block.store.open(end, "");

function clean({ block, codec, offset, demand }: Target): void {
  // Foreign memory may be read-only.
  if (block.owned && demand !== "text") zeroPadding(codec, block.store, offset, demand === "value");
}

function requireText(store: Store, start: number, end: number, unitSize: number): void {
  const { bytes, base } = store;
  // Most text is written whole and ends in its NUL, so that there is no need to look for an earlier one.
  if (unitSize === 1 && end > start && bytes[base + end - 1] === 0 && store.find(start, end, false) === end) return;
  const nul = findNul(bytes, base + start, base + end, unitSize);
  requireWritten(store, start, nul < 0 ? end : nul - base + unitSize, "text");
  if (nul < 0) throw new Fault("out-of-bounds", "expected text that ends in a NUL, found none", start, end);
}

let walks = 0;

/** Breadth first, through a list of targets that grows as it is read. Each target is checked once. */
class Walk implements SlotVisitor {
  readonly #id = ++walks;
  readonly #targets: Target[] = [];
  /** A block remembers its first target itself. These are the further ones. */
  #others: Map<string, Target[]> | undefined;
  #current: Target;

  constructor(root: Target) {
    this.#current = root;
    this.#reach(root);
  }

  #reach(target: Target): void {
    const { block } = target;
    if (block.walk !== this.#id) {
      block.walk = this.#id;
      block.target = this.#targets.length;
    } else {
      if (isSame(this.#targets[block.target]!, target)) return;
      const key = `${block.target} ${target.offset} ${target.end}`;
      const known = (this.#others ??= new Map<string, Target[]>()).get(key) ?? [];
      if (known.some((other) => isSame(other, target))) return;
      this.#others.set(key, [...known, target]);
    }
    this.#targets.push(target);
  }

  run(): void {
    const targets = this.#targets;
    try {
      for (let index = 0; index < targets.length; index++) this.#check((this.#current = targets[index]!));
    } catch (error) {
      throw surface(error, pathTo(this.#current.from, this.#current.at));
    }
    // A `refine` test is user code, which may have freed a block that was checked before.
    targets.forEach(reopen);
    targets.forEach(clean);
  }

  #check({ block, offset, end, codec, demand }: Target): void {
    const { store } = block;
    store.open(end, "");
    if (codec.owns) throw new Fault("invalid-layout", "a boxed value has no bytes to hand over", offset, end);
    if (demand === "text") return requireText(store, offset, end, codec.text!.unitSize);
    if (demand === "value" && !tryCheck(codec, store, offset, false)) codec.decode(store, offset, CHECK, false);
    eachPointerSlot(this, planOf(codec), store, offset);
  }

  #refuse(kind: Fault["kind"], detail: string, at: number, { size }: PointerRules): never {
    throw new MemoryError(kind, detail, pathTo(this.#current, at), [at, at + size]);
  }

  /** The value of a pointer's count, if it has one that is written, checked against `length`. */
  #countOf(
    rules: PointerRules,
    at: number,
    field: Part | undefined,
    holder: number,
    length: number,
  ): number | undefined {
    if (!field) return undefined;
    const { store } = this.#current.block;
    if (faultIn(field.codec, store, holder + field.offset)) return undefined;
    const count = field.codec.decode(store, holder + field.offset, BORROW, false) ?? 0;
    if (typeof count !== "bigint" && !Number.isInteger(count))
      this.#refuse("invalid-value", `expected ${show(rules.count)} to be a count, found ${show(count)}`, at, rules);
    const elements = Number(count);
    if (elements >= 0 && elements <= length) return elements;
    const detail = `expected ${show(rules.count)} to be from 0 to the target's length, ${length}, found ${show(count)}`;
    return this.#refuse("out-of-bounds", detail, at, rules);
  }

  pointerAt(declared: PointerRules, at: number, overlaid: boolean, field: Part | undefined, holder: number): void {
    const from = this.#current;
    const { store } = from.block;
    if (!allWritten(store.bits, store.base + at, declared.size)) return;
    const address = getAddress(store.view, store.base + at, declared.size);
    if (address === 0) return;
    const link = currentLink(store, at, address);
    if (!link) return overlaid ? undefined : this.#changedPointerAt(declared, at, address, field, holder);

    const { block } = link;
    // Of a union's pointers, the one that was written counts.
    const rules = overlaid ? link.rules : declared;
    if (block.state !== "live")
      this.#refuse("use-after-free", "this pointer's target was freed; write the pointer again", at, rules);
    if (block.addressSpace !== from.block.addressSpace)
      this.#refuse("invalid-value", "this pointer was copied from another address space", at, rules);
    const pointee = rules.pointee();
    // A raw copy may have brought the link from a pointer to something else.
    const place = rules === link.rules || (link.place && isTarget(link.place, pointee)) ? link.place : undefined;
    // Nothing is known of what a `Ptr` into foreign memory leads to.
    if (!place && !block.owned) return;
    const length = lengthIn(link.end - link.start, pointee);
    const count = this.#countOf(rules, at, rules === declared ? field : undefined, holder, length);
    if (unsizedText(pointee)) this.#reachText(link, rules, count);
    else this.#reachValue(link, rules, count, place);
  }

  #reachText({ at, block, start, end }: Link, rules: PointerRules, count: number | undefined): void {
    if (count === 0 && start === end) return;
    const codec = rules.pointee();
    // The count may go past the NUL.
    const countedEnd = start + (count ?? 0) * codec.text!.unitSize;
    if (block.store.find(start, countedEnd, false) < countedEnd)
      this.#refuse("uninit-read", `expected ${count} units of text, found unwritten bytes`, at, rules);
    this.#reach({ block, offset: start, end, codec, demand: "text", from: this.#current, at });
  }

  #reachValue({ at, block, start, end }: Link, rules: PointerRules, count: number | undefined, place?: Codec): void {
    const pointee = rules.pointee();
    let codec = place;
    if (!codec) {
      // A `Ptr` one past the end marks that end, and leads to no element.
      const elements = count ?? (start === end ? 0 : 1);
      if (elements === 0) return;
      const position = block.positionAt(start);
      codec = elements === 1 ? sizedAt(pointee, position) : counted(pointee, elements, position);
      if (start + codec.size > end)
        this.#refuse("out-of-bounds", `expected a target of ${codec.size} bytes, found ${end - start}`, at, rules);
    }
    const demand = pointee.inner ? "room" : "value";
    this.#reach({ block, offset: start, end: start + codec.size, codec, demand, from: this.#current, at });
  }

  /**
   * An address that we did not store. If it lies in one of our blocks, foreign code may have written
   * there unseen, so that nothing is demanded of its state; but its count and its own pointers are checked.
   */
  #changedPointerAt(rules: PointerRules, at: number, address: Address, field: Part | undefined, holder: number): void {
    const from = this.#current;
    const block = from.block.heap.find(address);
    if (!block) return;
    const offset = addressMinus(address, block.address);
    const pointee = rules.pointee();
    this.#countOf(rules, at, field, holder, lengthIn(block.size - offset, pointee));
    if (offset === 0 && isTarget(block.codec!, pointee))
      this.#reach({ block, offset, end: block.size, codec: block.codec!, demand: "room", from, at });
  }
}

export function handOver(block: Block, { codec, offset }: Region, demand: Demand): void {
  new Walk({ block, offset, end: offset + codec.size, codec, demand, from: undefined, at: 0 }).run();
}
