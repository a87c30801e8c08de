import { roundUp } from "../codec/alignment.js";
import { quoted } from "../codec/code.js";
import type { Codec, Part } from "../codec/codec.js";
import { defineCodec } from "../codec/define.js";
import { changedFields, type Field, isList, isRecord, lookup } from "../codec/fields.js";
import { differenceOf } from "../codec/meaning.js";
import { alignmentOf, namedAs, type Packing } from "../codec/packing.js";
import { invalidSlot, invalidValue } from "../codec/refusals.js";
import { faultIn } from "../codec/transfer.js";
import { encodeAfresh } from "../layouts/variants.js";
import { MemoryError } from "../memory/errors.js";
import { Fault, within } from "../memory/fault.js";
import type { Store } from "../memory/store.js";
import { Place } from "./place.js";
import { encodeSnapshot, isPlace, placeOfLayout, SNAPSHOT_WEIGHT, takeSnapshot } from "./snapshots.js";

/** The offsets at which each layout was found lacking, so that one which many fields hold is tried once. */
type Lacking = Map<Codec, Set<number>>;

/** Whether every slot was written. What the bytes say is left out: a write to another field may have changed it. */
function isWrittenWhole(codec: Codec, store: Store, offset: number, lacking: Lacking): boolean {
  if (!codec.needsWrite) return true;
  if (codec.size === 0 || lacking.get(codec)?.has(offset)) return false;
  const end = offset + codec.size;
  if (codec.uniform && store.isWritten(offset, end)) return true;
  // Text is whole at its first unit if that is a NUL, which another field may then overwrite.
  if (codec.text) return store.find(offset, end, false) >= offset + codec.text.unitSize;
  if (!codec.parts) return faultIn(codec, store, offset)?.kind !== "uninit-read";
  const allWritten = (parts: Iterable<Part>): boolean => {
    for (const part of parts) if (!isWrittenWhole(part.codec, store, offset + part.offset, lacking)) return false;
    return true;
  };
  const cases =
    codec.kind === "union" ? codec.fields!.map((field) => [field]) : (codec.cases ?? [codec.parts(store, offset, 0)]);
  if (cases.some(allWritten)) return true;
  lacking.set(codec, (lacking.get(codec) ?? new Set<number>()).add(offset));
  return false;
}

function onlyKeyOf(value: unknown): string | undefined {
  const keys = isRecord(value) && !isList(value) ? Object.keys(value) : [];
  return keys.length === 1 ? keys[0] : undefined;
}

export function unionCodec(fields: readonly Field[], packing: Packing): Codec {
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

  const union: Codec = defineCodec({
    kind: "union",
    ...namedAs("union", packing),
    size,
    align,
    heapWords: SNAPSHOT_WEIGHT,
    fields: parts,
    remake: (change) => unionCodec(changedFields(fields, change), packing),
    part,
    parts: () => parts,
    fast: {
      write(code, value, offset) {
        code.require(`!${code.constant(isPlace)}(${value})`);
        const given = code.now(`${code.constant(onlyKeyOf)}(${value})`);
        const tests = fields.map(({ key }) => `${given} === ${quoted(key)}`);
        code.require(tests.join(" || "));
        for (const [index, { key, codec }] of fields.entries())
          code.when(tests[index]!, () => code.write(codec, code.now(`${value}[${quoted(key)}]`), offset));
      },
    },
    encode(draft, offset, value) {
      const source = placeOfLayout(value, union);
      if (source) {
        encodeSnapshot(draft, offset, source, false);
        return requireOneField(draft.store, offset);
      }
      const other = Place.regionOf(value)?.codec;
      if (other) throw invalidSlot(`this place is of another layout; ${differenceOf(union, other)}`, offset, size);
      const key = onlyKeyOf(value);
      const field = key === undefined ? undefined : part(key);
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
      return takeSnapshot({ codec: union, store, offset }, reading);
    },
  });

  function requireOneField(store: Store, offset: number): void {
    if (isWrittenWhole(union, store, offset, new Map())) return;
    throw new Fault(
      "uninit-read",
      "expected a union with one field written whole, found none; write a field first",
      offset,
      offset + size,
    );
  }

  return union;
}
