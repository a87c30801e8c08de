// A function pointer is a pointer like any other, whose target is code. So the hand-over finds one that was dropped, and a
// call holds one that it reaches.
import { Block } from "../arena/block.js";
import { Heap } from "../arena/heap.js";
import { pointerSlot } from "../arena/pointer-layout.js";
import type { Codec, PointerRules } from "../codec/codec.js";
import { defineCodec } from "../codec/define.js";
import { toLayout } from "../codec/layout-value.js";
import { asInteger } from "../codec/scalar.js";
import type { Holdable } from "../memory/holding.js";
import type { Address } from "../memory/provenance.js";
import { createStore } from "../memory/store.js";

class CodeOwner extends Heap {
  constructor(
    { backend }: Heap,
    readonly keeper: Holdable,
  ) {
    super(backend);
  }

  override keeperOf(): Holdable {
    return this.keeper;
  }
}

/** A block of no bytes that stands for a callback's code. */
export const codeAt = (heap: Heap, address: Address, keeper: Holdable): Block =>
  new Block(new CodeOwner(heap, keeper), createStore(0, 1), address, undefined, 0);

/** It reads as `int`, the unsigned integer of a pointer's size, and passes for that. */
export function functionPointerLayout(int: Codec, code: NonNullable<PointerRules["code"]>): unknown {
  const { size, heapWords } = int;
  const rules = { size, count: undefined, pointee: () => undefined, code, isWidened: int.kind === "widened" };
  return toLayout(
    defineCodec({
      ...pointerSlot(rules, (_store, _at, address) => asInteger(int, address)),
      kind: "functionPointer",
      name: "functionPointer",
      integer: int,
      heapWords,
      // In another byte order it is only a number, since C could not call it.
      remake: (change) => change(int),
    }),
  );
}
