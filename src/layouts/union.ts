import { MemoryError } from "../memory/errors.js";
import { Fault, within } from "../memory/fault.js";
import type { Store } from "../memory/store.js";
import { alignmentOf, type Packing } from "../codec/packing.js";
import { type Codec, defineCodec, inherited, invalidValue, type Part, roundUp } from "../codec/codec.js";
import { changedFields, type Field, isRecord, lookup } from "../codec/fields.js";
import { encodeSnapshot, type PlaceBridge, placeOfLayout, SNAPSHOT_WEIGHT, takeSnapshot } from "../codec/snapshots.js";
import { faultIn } from "../codec/transfer.js";
import { casesOf, encodeAfresh } from "./variants.js";

/** Whether every slot was written. What the bytes say is left out: a write to another field may have changed it. */
function isWrittenWhole(codec: Codec, store: Store, offset: number): boolean {
  if (!codec.needsWrite) return true;
  if (codec.size === 0) return false;
  const end = offset + codec.size;
  if (codec.uniform && store.find(offset, end, false) === end) return true;
  // Text is whole at its first unit if that is a NUL, which another field may then overwrite.
  if (codec.text) return store.find(offset, end, false) >= offset + codec.text.unitSize;
  if (!codec.parts || codec.opaque) return faultIn(codec, store, offset)?.kind !== "uninit-read";
  const allWritten = (parts: Iterable<Part>): boolean => {
    for (const part of parts) if (!isWrittenWhole(part.codec, store, offset + part.offset)) return false;
    return true;
  };
  return casesOf.get(codec.parts)?.some(allWritten) ?? allWritten(codec.parts(store, offset, 0));
}

export function unionCodec(fields: readonly Field[], packing: Packing, bridge: PlaceBridge): Codec {
  if (fields.length === 0)
    throw new MemoryError("invalid-layout", "expected a union with at least one field, found none");
  const owner = fields.find(({ codec }) => codec.owns);
  if (owner)
    throw new MemoryError("invalid-layout", "a union cannot tell when to drop a boxed value; use variants", owner.key);
  const align = alignmentOf(fields, packing);
  const size = roundUp(
    fields.reduce((largest, { codec }) => Math.max(largest, codec.size), 0),
    align,
  );
  const parts = fields.map((field) => ({ ...field, offset: 0 }));
  const part = lookup(parts);

  const union = defineCodec({
    ...inherited(fields.map(({ codec }) => codec)),
    name: "union",
    size,
    align,
    weight: SNAPSHOT_WEIGHT,
    needsWrite: fields.every(({ codec }) => codec.needsWrite),
    dense: fields.some(({ codec }) => codec.dense && codec.size === size),
    opaque: true,
    fields: parts,
    remake: (change) => unionCodec(changedFields(fields, change), packing, bridge),
    part,
    parts: () => parts,
    encode(draft, offset, value) {
      const source = placeOfLayout(bridge, value, union);
      if (source) {
        encodeSnapshot(draft, offset, source, false);
        return requireOneField(draft.store, offset);
      }
      const keys = isRecord(value) ? Object.keys(value) : [];
      const field = keys.length === 1 ? part(keys[0]!) : undefined;
      if (!field)
        throw invalidValue(
          `an object with exactly one of ${fields.map(({ key }) => key).join(", ")}`,
          value,
          offset,
          size,
        );
      try {
        encodeAfresh(field.codec, draft, offset, (value as Record<string, unknown>)[field.key]);
      } catch (error) {
        throw within(error, field.key);
      }
    },
    decode(store, offset, reading) {
      requireOneField(store, offset);
      return takeSnapshot(bridge, union, store, offset, reading);
    },
  });

  function requireOneField(store: Store, offset: number): void {
    if (fields.some(({ codec }) => isWrittenWhole(codec, store, offset))) return;
    throw new Fault(
      "uninit-read",
      "expected a union with one field written whole, found none; write a field first",
      offset,
      offset + size,
    );
  }

  return union;
}
