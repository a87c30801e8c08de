import type { Region } from "../codec/codec.js";
import { copyOf, endOf } from "../codec/transfer.js";
import { MemoryError } from "../memory/errors.js";
import { BOX_BYTES } from "../memory/ledger.js";
import { copyRange, type Store } from "../memory/store.js";

const liveOffsets = (region: Region): number[] =>
  (region.store.ledger?.slots(region.offset, endOf(region)) ?? [])
    .filter(([, { box }]) => box.live)
    .map(([offset]) => offset);

/** Refuses up front the swaps that would lose a boxed value, since one cannot be undone half-way. */
function requireWholeBoxes(region: Region, other: Region): void {
  const overlaps =
    region.store === other.store &&
    region.offset !== other.offset &&
    Math.abs(region.offset - other.offset) < region.codec.size;
  const lost = liveOffsets(region).find(
    (offset) => overlaps || offset < region.offset || offset + BOX_BYTES > endOf(region),
  );
  if (lost !== undefined) {
    throw new MemoryError(
      "leak",
      "this swap would split or overwrite a boxed value; swap whole slots that do not overlap",
      "",
      [lost, lost + BOX_BYTES],
    );
  }
}

function release(held: Store, { store, offset }: Region): void {
  copyRange(held, 0, store, offset, held.size);
  held.ledger?.forget(held.ledger.slots(0, held.size));
}

/** Exchanges bytes and state. Where the two overlap, `first`'s old bytes win, as in Rust's `ptr::swap`. */
export function swapRegions(first: Region, second: Region): void {
  // An empty range loses no value, and so only asks whether the store may be written at all.
  for (const { store, offset } of [first, second]) store.ledger?.requireNoLeak(offset, offset);
  requireWholeBoxes(first, second);
  requireWholeBoxes(second, first);
  const oldFirst = copyOf(first, true);
  release(copyOf(second, true), first);
  release(oldFirst, second);
}
