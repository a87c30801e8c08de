// What a pointer slot accepts, and what it then remembers.
import type { PointerRules, Region } from "../codec/codec.js";
import { codecOf } from "../codec/layout-value.js";
import { u8 } from "../layouts/numbers.js";
import { ownerOf } from "../memory/borrowed.js";
import { expected } from "../memory/errors.js";
import { Fault } from "../memory/fault.js";
import { type Address, addressPlus, lowBits, showAddress } from "../memory/provenance.js";
import { Store } from "../memory/store.js";
import { Place } from "../place/place.js";
import { type Cursor, cursorOf } from "../raw/pointer.js";
import { addressOfSize } from "./addresses.js";
import { Block, type BlockOwner, type Link, Links } from "./block.js";
import { NOWHERE } from "./nowhere.js";
import { isOne, isTarget, mismatchOf } from "./pointees.js";

const refusal = (kind: Fault["kind"], detail: string, at: number, { size }: PointerRules): Fault =>
  new Fault(kind, detail, at, at + size);

function link(at: number, rules: PointerRules, block: Block, target: Cursor | Region): Link {
  const { codec, offset: start } = target;
  const toPlace = !("bounds" in target);
  const end = toPlace ? start + codec.size : Math.min(target.bounds.end, block.size);
  const { hasEnded, state } = block.store;
  if (hasEnded)
    throw refusal("use-after-free", `expected a live target, found one whose block was ${state}`, at, rules);
  const address = addressPlus(block.address, start);
  const align = rules.pointee()?.align ?? 1;
  // A foreign address is only passed on, and may well be a marker such as -1.
  if (block.owned && lowBits(address) & (align - 1))
    throw refusal("misaligned", `expected a target of alignment ${align}, found ${showAddress(address)}`, at, rules);
  return { at, rules, address, block, start, end, codec, toPlace };
}

/** Where a pointer is to lie: in a store, or for a parameter in none, but with the heap that it leads into. */
type Holder = Store | BlockOwner;

const heapOf = (holder: Holder): BlockOwner | undefined => (holder instanceof Store ? Links.of(holder)?.heap : holder);

function fromPtr(rules: PointerRules, at: number, holder: Holder, cursor: Cursor): Link | Address {
  const { codec, bounds, offset } = cursor;
  const pointee = rules.pointee();
  if (pointee && !isOne(codec, pointee)) {
    const detail = `this is a pointer to another layout, so cast it first; ${mismatchOf(codec, pointee)}`;
    throw refusal("invalid-value", detail, at, rules);
  }
  const { store } = bounds;
  const space = heapOf(holder)?.backend.space;
  const block = Block.of(store);
  if (block) {
    if (block.addressSpace === NOWHERE) return addressPlus(block.address, offset);
    if (space === undefined || space === block.addressSpace) {
      const made = link(at, rules, block, cursor);
      return space === undefined ? made.address : made;
    }
  } else if (store === holder || (!store.isPrivate && space !== undefined)) {
    // In a `Memory`, offsets stand for addresses.
    store.open(0, "");
    if (store === holder) return offset;
    if (ownerOf(store.bytes) === space?.memory) return store.bytes.byteOffset + offset;
  }
  throw refusal("invalid-value", "expected a pointer into this address space, found one into other memory", at, rules);
}

function adviceFor(value: unknown): string {
  if (value === null) return "; only option(pointer(…)) may be null";
  if (typeof value === "string") return "; pass heap.string(text)";
  return typeof value === "object"
    ? "; pass heap.init(layout, value)"
    : "; for an address, pass heap.ptr(layout, address)";
}

function plainAddress(rules: PointerRules, at: number, value: unknown): Address {
  const address = addressOfSize(value, rules.size, rules.isWidened);
  if (address !== undefined) return address;
  const advice = typeof value === "string" || typeof value === "object" ? adviceFor(value) : "";
  const wanted = `a place, a Ptr, an address of ${rules.size * 8} bits or null`;
  throw refusal("invalid-value", expected(wanted, value) + advice, at, rules);
}

export const DROPPED_CALLBACK = "this callback was dropped; use it before its scope ends";

function toCode(rules: PointerRules, at: number, value: unknown): Link | Address {
  const store = rules.code!(value);
  if (typeof store === "string") throw refusal("invalid-value", store, at, rules);
  if (store?.hasEnded) throw refusal("use-after-free", DROPPED_CALLBACK, at, rules);
  const block = store && Block.of(store);
  if (block) return { at, rules, address: block.address, block, start: 0, end: 0, codec: codecOf(u8), toPlace: false };
  const address = addressOfSize(value, rules.size, rules.isWidened);
  if (address !== undefined) return address;
  const advice = typeof value === "function" ? "; wrap it in lib.callback(signature, f)" : "";
  throw refusal(
    "invalid-value",
    expected(`a lib.callback, an address of ${rules.size * 8} bits or null`, value) + advice,
    at,
    rules,
  );
}

/** The link for a place or a `Ptr` that is written to the slot `at`, or a bare address where it has no block. */
function linkTo(rules: PointerRules, at: number, holder: Holder, value: unknown): Link | Address {
  if (rules.code) return toCode(rules, at, value);
  const region = Place.regionOf(value);
  if (!region) {
    const cursor = cursorOf(value);
    if (cursor) return fromPtr(rules, at, holder, cursor);
    if (!rules.pointee()) return plainAddress(rules, at, value);
    throw refusal("invalid-value", expected("a place or a Ptr", value) + adviceFor(value), at, rules);
  }
  const { codec, store } = region;
  const pointee = rules.pointee();
  if (pointee && !isTarget(codec, pointee)) {
    const detail = `this place is not of the pointer's target, ${pointee.name}; ${mismatchOf(codec, pointee)}`;
    throw refusal("invalid-value", detail, at, rules);
  }
  const heap = heapOf(holder);
  const block = Block.of(store);
  if (block && heap?.admits(block)) return link(at, rules, block, region);
  const detail = heap
    ? `expected a place from ${heap.admitted}, found one from ${block ? "another arena" : "no arena"}`
    : "a pointer and its target must lie in the same arena; make both with heap.uninit or heap.init";
  throw refusal("invalid-value", detail, at, rules);
}

/** What a pointer slot at `at` of `holder` stores for a value. Only a `void *` may be 0. */
export function storable(rules: PointerRules, at: number, holder: Holder, value: unknown): Link | Address {
  const target = linkTo(rules, at, holder, value);
  const address = typeof target === "object" ? target.address : target;
  if ((address !== 0 || !rules.pointee()) && (rules.size === 8 || address < 2 ** 32)) return target;
  const detail = `expected an address of ${rules.size * 8} bits that is not 0, found ${showAddress(address)}${address ? "; use the ABI of this address space" : ""}`;
  throw refusal("invalid-value", detail, at, rules);
}

/** The link of a slot, unless foreign code has since changed the slot or taken over the target. */
export function currentLink(store: Store, at: number, address: Address): Link | undefined {
  const link = Links.of(store)?.linkAt(at, address);
  return link?.block.store.state === "released" ? undefined : link;
}
