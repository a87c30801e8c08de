import type { Region } from "../codec/codec.js";
import { regionOfPart } from "../codec/slots.js";
import { endOf } from "../codec/transfer.js";
import { checkValue } from "../fast-paths/access.js";
import { throwAll } from "../memory/discard.js";
import { dropBoxes } from "../memory/ledger.js";

/**
 * The boxed slots that a value answers for, each checked to hold a value. As in Rust, plain data has
 * no destructor, so its bytes do not matter, and a `maybeUninit` does not drop what is in it.
 */
function* ownedSlots(region: Region): Generator<Region> {
  const { codec, store, offset } = region;
  if (!codec.owns || codec.opaque) return;
  if (!codec.group) checkValue(region);
  if (!codec.parts) yield region;
  for (const part of codec.parts?.(store, offset, 0) ?? []) yield* ownedSlots(regionOfPart(region, part));
}

/** Rust's `drop_in_place`: drops all of a value's boxed parts, or none if one is missing. */
export function dropRegion(region: Region): void {
  const owned = [...ownedSlots(region)];
  const { ledger } = region.store;
  if (!ledger) return;
  const slots = owned.flatMap((slot) => ledger.slots(slot.offset, endOf(slot)));
  ledger.vacate(region.store, slots);
  throwAll(dropBoxes(slots.map(([, { box }]) => box)));
}
