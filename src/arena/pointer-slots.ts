import type { Part, PointerRules } from "../codec/codec.js";
import type { Store } from "../memory/store.js";
import { holdsPointers, type PointerMap, pointerMapOf } from "./pointer-map.js";

export interface SlotVisitor {
  /**
   * `overlaid` is on in a union, where the slot may hold another field. It may be unwritten in any case.
   * The field that counts the pointer's target, if it has one, is `count` of the struct at `holder`.
   */
  pointerAt(rules: PointerRules, at: number, overlaid: boolean, count: Part | undefined, holder: number): void;
}

/** Visits the pointer slots of one value. It recurs only as deep as layouts nest. */
export function eachPointerSlot(
  visitor: SlotVisitor,
  map: PointerMap,
  store: Store,
  offset: number,
  overlaid = false,
  counts?: PointerMap["counts"],
  holder = 0,
): void {
  const { codec, rules, inside } = map;
  const count = rules?.count === undefined ? undefined : counts?.get(rules.count);
  if (rules) return visitor.pointerAt(rules, offset, overlaid, count, holder);
  if (inside.length === 0) return;
  if (map.counts) {
    counts = map.counts;
    holder = offset;
  }
  if (codec.array) {
    for (let at = offset; at < offset + codec.size; at += codec.array.stride)
      eachPointerSlot(visitor, inside[0]!.map, store, at, overlaid, counts, holder);
  } else if (codec.group || codec.opaque) {
    overlaid ||= codec.kind === "union";
    for (const part of inside)
      eachPointerSlot(visitor, part.map, store, offset + part.offset, overlaid, counts, holder);
  } else {
    // A tag decides, and foreign code may have changed it and left an old pointer behind it.
    for (const part of codec.parts!(store, offset, 0)) {
      const inner = pointerMapOf(part.codec);
      if (holdsPointers(inner)) eachPointerSlot(visitor, inner, store, offset + part.offset, overlaid, counts, holder);
    }
  }
}
