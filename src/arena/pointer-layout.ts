import { layoutOptions, switchOption } from "../codec/arguments.js";
import type { Codec, PointerRules } from "../codec/codec.js";
import { type CodecSpec, defineCodec } from "../codec/define.js";
import { invalidLayout, invalidSlot, requireWritten } from "../codec/refusals.js";
import { asInteger } from "../codec/scalar.js";
import { Fault } from "../memory/fault.js";
import { type Address } from "../memory/provenance.js";
import type { Store } from "../memory/store.js";
import { toPtr } from "../raw/pointer.js";
import { pointeeOf } from "../raw/unsized.js";
import { getAddress, setAddress } from "./addresses.js";
import { Block, type Link, Links } from "./block.js";
import { Heap } from "./heap.js";
import { currentLink, storable } from "./link-to.js";
import { nowhere } from "./nowhere.js";

/** Heap words of a `Ptr` with a store of its own. */
const PTR_WEIGHT = 40;

/** What a routine stores, or `undefined`. Outside a block the store may be a draft, which is not the holder. */
function storableInBlock(rules: PointerRules, at: number, store: Store, value: unknown): Link | Address | undefined {
  try {
    return Block.of(store) && storable(rules, at, store, value);
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}

export function putAddress(store: Store, at: number, size: number, target: Link | Address): void {
  const linked = typeof target === "object";
  setAddress(store.view, store.base + at, size, linked ? target.address : target);
  if (linked) Links.ensure(store).add(target, store.size);
}

/** What both kinds of pointer do alike. `valueAt` gives what a read of an address does. */
export function pointerSlot(
  rules: PointerRules,
  valueAt: (store: Store, at: number, address: Address) => unknown,
): Omit<CodecSpec, "kind" | "name"> {
  const { size } = rules;
  return {
    pointer: rules,
    size,
    align: size,
    fast: {
      write(code, value, offset) {
        const target = code.now(
          `${code.constant(storableInBlock)}(${code.constant(rules)}, offset + ${offset}, store, ${value})`,
        );
        code.require(`${target} !== undefined`);
        code.cover(offset, size);
        code.later(`${code.constant(putAddress)}(store, offset + ${offset}, ${size}, ${target})`);
      },
      read(code, offset) {
        const address = code.now(`${code.constant(getAddress)}(view, at + ${offset}, ${size})`);
        if (rules.pointee()) code.require(address);
        code.cover(offset, size);
        return `${code.constant(valueAt)}(store, offset + ${offset}, ${address})`;
      },
    },
    encode({ store, target }, offset, value) {
      putAddress(store, offset, size, storable(rules, offset, target.store, value));
      store.mark(offset, offset + size);
    },
    decode(store, offset, { builds }) {
      requireWritten(store, offset, offset + size, "a pointer");
      const address = getAddress(store.view, store.base + offset, size);
      if (address === 0 && rules.pointee())
        throw invalidSlot("expected a pointer, found null; use option(pointer(…))", offset, size);
      return builds ? valueAt(store, offset, address) : undefined;
    },
  };
}

export function countOption(count: unknown): string | undefined {
  if (count === undefined || typeof count === "string") return count;
  throw invalidLayout("the name of a field, or the number of a parameter as a string", count, "count");
}

/** A non-null pointer of `size` bytes. `target` is a layout, or a function that gives one when first needed. */
export function pointerCodec(size: number, target: unknown, options: unknown): Codec {
  const count = countOption(layoutOptions(options, ["count"]).count);
  let known = typeof target === "function" ? undefined : pointeeOf(target);
  const pointee = (): Codec => (known ??= pointeeOf((target as () => unknown)()));
  let outside: Heap | undefined;

  function ptrAt(store: Store, at: number, address: Address): unknown {
    const link = currentLink(store, at, address);
    const { bounds, offset } =
      link?.block.positionAt(link.start) ??
      (Links.of(store)?.heap ?? (outside ??= new Heap(nowhere(size === 8)))).locate(address);
    return toPtr(pointee(), bounds, offset);
  }

  return defineCodec({
    ...pointerSlot({ size, count, pointee }, ptrAt),
    kind: "pointer",
    name: "pointer",
    meaning: () => [["*", pointee()]],
    heapWords: PTR_WEIGHT,
    validRange: { start: 1n, end: BigInt.asUintN(size * 8, -1n) },
  });
}

/** `void *`. It reads as `int`, the unsigned integer of a pointer's size. */
export function voidPointerCodec(int: Codec, options: unknown): Codec {
  const { count, room } = layoutOptions(options, ["count", "room"]);
  const { size, heapWords } = int;
  const rules = {
    size,
    count: countOption(count),
    room: switchOption(room, "room"),
    isWidened: int.kind === "widened",
    pointee: () => undefined,
  };
  return defineCodec({
    ...pointerSlot(rules, (_store, _at, address) => asInteger(int, address)),
    kind: "voidPointer",
    name: "voidPointer",
    integer: rules.count === undefined ? int : undefined,
    heapWords,
    // In another byte order it is only a number, since foreign code could not follow it.
    remake: (change) => change(int),
  });
}
