import type { Bitfields } from "../../types/layouts/bitfields.js";
import type { Integer } from "../../types/layouts/scalars.js";
import { MemoryError } from "../memory/errors.js";
import { within } from "../memory/fault.js";
import { defineCodec, invalidLayout, invalidValue, requireWritten, toLayout } from "../codec/codec.js";
import { fieldsOf, isRecord, namedEntries, recordMaker } from "../codec/fields.js";
import { asInteger, integerCodecOf } from "../codec/scalar.js";

/** The widest field that a JavaScript number holds exactly. */
const MAX_WIDTH = 53;

/** Bit-fields in one integer, lowest bit first as gcc packs them. They are signed if `int` is. */
export function bitfields<T extends Integer, Widths extends Readonly<Record<string, number>>>(
  int: T,
  widths: Widths,
): Bitfields<T, keyof Widths & string> {
  const storage = integerCodecOf(int);
  const { size, signed } = storage;
  const truncate = (width: number, value: bigint): bigint =>
    signed ? BigInt.asIntN(width, value) : BigInt.asUintN(width, value);
  const entries = namedEntries(widths);
  if (entries.length === 0) throw new MemoryError("invalid-layout", "expected at least one bit-field, found none");
  // The order of the names decides the bits, so they are held to the rules of a struct's.
  fieldsOf(Object.fromEntries(entries.map(([key]) => [key, int])));
  let used = 0;
  const fields = entries.map(([key, width]) => {
    const room = Math.min(MAX_WIDTH, size * 8 - used);
    if (room === 0) throw invalidLayout(`fields that fit in the ${used} bits of ${storage.name}`, width, key);
    if (typeof width !== "number" || !Number.isInteger(width) || width < 1 || width > room) {
      throw invalidLayout(`a width from 1 to ${room}, to fit in ${storage.name}`, width, key);
    }
    const min = signed ? -(2 ** (width - 1)) : 0;
    const shift = BigInt(used);
    used += width;
    return { key, width, shift, min, max: min + 2 ** width - 1 };
  });
  // C never stores to a byte that holds no field, so a read does not need one.
  const neededSize = Math.ceil(used / 8);
  const neededStart = storage.bigEndian ? size - neededSize : 0;
  const makeRecord = recordMaker(fields);
  const codec = defineCodec({
    ...storage,
    name: "bitfields",
    weight: 4 + fields.length,
    scalar: undefined,
    signed: undefined,
    writeDirect: undefined,
    encode(draft, offset, value) {
      if (!isRecord(value)) throw invalidValue("an object of bit-fields", value, offset, size);
      let packed = 0n;
      for (const { key, width, shift, min, max } of fields) {
        const field = value[key];
        if (typeof field !== "number" || !Number.isInteger(field) || field < min || field > max) {
          throw within(invalidValue(`an integer from ${min} to ${max}`, field, offset, size), key);
        }
        packed |= BigInt.asUintN(width, BigInt(field)) << shift;
      }
      storage.encode(draft, offset, asInteger(storage, truncate(size * 8, packed)));
    },
    decode(store, offset, reading, checked) {
      if (!checked) requireWritten(store, offset + neededStart, offset + neededStart + neededSize, "bit-fields");
      const packed = BigInt(storage.decode(store, offset, reading, true) as number | bigint);
      const value = makeRecord();
      for (const { key, width, shift } of fields) value[key] = Number(truncate(width, packed >> shift));
      return value;
    },
  });
  return toLayout(codec);
}
