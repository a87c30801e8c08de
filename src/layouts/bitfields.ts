import type { BitfieldOptions, Bitfields, BooleansOf } from "../../types/layouts/bitfields.js";
import type { Layout } from "../../types/layouts/layout.js";
import type { Integer, Scalar } from "../../types/layouts/scalars.js";
import { layoutOptions, lengthFrom } from "../codec/arguments.js";
import { type FastPart, fitsSource, isRecordSource, objectLiteral, quoted, wrappedSource } from "../codec/code.js";
import type { Codec, ScalarRules, Term } from "../codec/codec.js";
import { defineCodec } from "../codec/define.js";
import { isRecord, lookup, namedEntries, recordMaker, requireFieldName } from "../codec/fields.js";
import { toLayout } from "../codec/layout-value.js";
import { invalidLayout, invalidValue, requireWritten } from "../codec/refusals.js";
import { asInteger, type IntegerCodec, integerCodecOf, scalarCodec } from "../codec/scalar.js";
import { openRegion } from "../codec/transfer.js";
import { MemoryError } from "../memory/errors.js";
import { Fault, within } from "../memory/fault.js";
import { copyRange, type Store } from "../memory/store.js";
import { bool } from "./bool.js";

/** The widest field that a JavaScript number holds exactly. */
const MAX_WIDTH = 53;

interface BitField {
  readonly key: string;
  readonly width: number;
  /** How many bits of the integer lie below it. */
  readonly shift: bigint;
  readonly boolean: boolean;
  readonly signed: boolean;
}

/** An integer of only `size` bytes, as C leaves one that shares its last bytes with the next member. */
function shortened(int: IntegerCodec, size: number): IntegerCodec {
  if (size < 1 || size > int.size) throw invalidLayout(`a size from 1 to ${int.size}`, size, "size");
  const placeOf = (digit: number, little: boolean): number => (little && !int.bigEndian ? digit : size - 1 - digit);
  const rules: ScalarRules = {
    wanted: int.scalar.wanted,
    accepts: int.scalar.accepts,
    get(view, at, little) {
      let value = 0n;
      for (let digit = size - 1; digit >= 0; digit--)
        value = (value << 8n) | BigInt(view.getUint8(at + placeOf(digit, little)));
      return value;
    },
    set(view, at, value: number | bigint, little) {
      for (let digit = 0; digit < size; digit++)
        view.setUint8(at + placeOf(digit, little), Number((BigInt(value) >> BigInt(8 * digit)) & 0xffn));
    },
  };
  return scalarCodec(`${size} bytes`, size, rules, {
    kind: "number",
    align: 1,
    signed: int.signed,
    bigEndian: int.bigEndian,
  }) as IntegerCodec;
}

function placeFields(int: IntegerCodec, widths: unknown, highestFirst: boolean, signedKeys: unknown): BitField[] {
  const { size, name } = int;
  const entries = namedEntries(widths);
  if (!Array.isArray(signedKeys)) throw invalidLayout("an array of the names of fields", signedKeys, "signed");
  for (const key of signedKeys as unknown[])
    if (!entries.some(([name]) => name === key)) throw invalidLayout("the name of a field", key, "signed");
  if (entries.length === 0) throw new MemoryError("invalid-layout", "expected at least one bit-field, found none");
  let used = 0;
  return entries.map(([key, given]) => {
    requireFieldName(key);
    const boolean = given === bool;
    const width = boolean ? 1 : given;
    const room = Math.min(MAX_WIDTH, size * 8 - used);
    if (room === 0) throw invalidLayout(`fields that fit in the ${used} bits of ${name}`, width, key);
    if (typeof width !== "number" || !Number.isInteger(width) || width < 1 || width > room)
      throw invalidLayout(`bool or a width from 1 to ${room}, to fit in ${name}`, width, key);
    used += width;
    const shift = BigInt(highestFirst ? size * 8 - used : used - width);
    return { key, width, shift, boolean, signed: int.signed || signedKeys.includes(key) };
  });
}

/** The arithmetic on an integer that `int32` operators hold, and on one that needs a BigInt. */
const NARROW = {
  fits: fitsSource,
  place: (value: string, width: number, shift: bigint) => `${wrappedSource(value, width, false)} << ${shift}`,
  pick: (packed: string, { width, shift, signed }: BitField) => wrappedSource(`(${packed} >> ${shift})`, width, signed),
};
const WIDE: typeof NARROW = {
  fits: (value, width, signed) =>
    `Number.isInteger(${value}) && ${value} >= ${signed ? -(2 ** (width - 1)) : 0} && ${value} < ${2 ** (signed ? width - 1 : width)}`,
  place: (value, width, shift) => `BigInt.asUintN(${width}, BigInt(${value})) << ${shift}n`,
  pick: (packed, { width, shift, signed }) =>
    `Number(BigInt.as${signed ? "Int" : "Uint"}N(${width}, ${packed} >> ${shift}n))`,
};

const arithmeticOf = (int: IntegerCodec): typeof NARROW => (int.primitive ? NARROW : WIDE);

const fieldSource = (int: IntegerCodec, packed: string, field: BitField): string =>
  arithmeticOf(int).pick(packed, field) + (field.boolean ? " !== 0" : "");

function fastPart(int: IntegerCodec, fields: readonly BitField[]): FastPart {
  const { fits, place } = arithmeticOf(int);
  const bits = int.size * 8;

  function asInt(packed: string): string {
    if (int.primitive) return wrappedSource(`(${packed})`, bits, int.signed);
    const wrapped = `BigInt.as${int.signed ? "Int" : "Uint"}N(${bits}, ${packed})`;
    return int.scalar.accepts(0n) ? wrapped : `Number(${wrapped})`;
  }

  return {
    write(code, value, offset) {
      code.require(isRecordSource(value));
      const placed = fields.map(({ key, width, shift, boolean, signed }) => {
        const field = code.now(`${value}[${quoted(key)}]`);
        code.require(boolean ? `typeof ${field} === "boolean"` : fits(field, width, signed));
        return place(field, width, shift);
      });
      code.write(int, code.now(asInt(placed.join(" | "))), offset);
    },
    read(code, offset) {
      const packed = code.read(int, offset);
      return objectLiteral(fields.map((field) => [field.key, fieldSource(int, packed, field)]));
    },
  };
}

const describeBits = ({ width, shift, boolean, signed }: BitField): string =>
  `${boolean ? "a bool" : `${width}${signed ? " signed" : ""} bits`} from bit ${shift}`;

function bitfieldsCodec(int: IntegerCodec, fields: readonly BitField[], highestFirst: boolean): Codec {
  const { size, align, bigEndian } = int;
  const { get, set } = int.scalar;
  // C never stores to a byte that holds no field, so a read does not need one.
  const neededSize = Math.ceil(fields.reduce((used, { width }) => used + width, 0) / 8);
  const neededStart = bigEndian === highestFirst ? 0 : size - neededSize;
  const makeRecord = recordMaker(fields);

  function load(store: Store, offset: number, checked: boolean): bigint {
    if (!checked) requireWritten(store, offset + neededStart, offset + neededStart + neededSize, "bit-fields");
    return BigInt(get(store.view, store.base + offset, true) as number | bigint);
  }

  const save = (store: Store, offset: number, packed: bigint): void =>
    set(
      store.view,
      store.base + offset,
      asInteger(int, BigInt[int.signed ? "asIntN" : "asUintN"](size * 8, packed)) as never,
      true,
    );

  function extract({ width, shift, boolean, signed }: BitField, packed: bigint): number | boolean {
    const value = Number(signed ? BigInt.asIntN(width, packed >> shift) : BigInt.asUintN(width, packed >> shift));
    return boolean ? value !== 0 : value;
  }

  /** A value's bits, where they lie in the integer. */
  function bitsOf({ width, shift, boolean, signed }: BitField, value: unknown, offset: number): bigint {
    if (boolean) {
      if (typeof value !== "boolean") throw invalidValue("true or false", value, offset, size);
      return BigInt(value) << shift;
    }
    const min = signed ? -(2 ** (width - 1)) : 0;
    const max = min + 2 ** width - 1;
    if (typeof value !== "number" || !Number.isInteger(value) || value < min || value > max)
      throw invalidValue(`an integer from ${min} to ${max}`, value, offset, size);
    return BigInt.asUintN(width, BigInt(value)) << shift;
  }

  /** What a path to one field leads to. It spans the whole integer, and a write changes its own bits alone. */
  const fieldCodec = (field: BitField): Codec =>
    defineCodec({
      kind: "bit-field",
      name: "bit-field",
      size,
      align,
      restriction: { advice: "a bit-field has no address: read and write it by its path" },
      fast: { read: (code, offset) => fieldSource(int, code.read(int, offset), field) },
      encode({ store, target }, offset, value) {
        const bits = bitsOf(field, value, offset);
        const mask = BigInt.asUintN(field.width, -1n) << field.shift;
        openRegion(target);
        copyRange(target.store, target.offset, store, offset, size, false);
        const [start, end] = [offset + neededStart, offset + neededStart + neededSize];
        if (!store.isWritten(start, end))
          throw new Fault(
            "uninit-read",
            "a write of one bit-field keeps the others; write them all once first",
            start,
            end,
          );
        save(store, offset, (load(store, offset, true) & ~mask) | bits);
      },
      decode: (store, offset, _reading, checked) => extract(field, load(store, offset, checked)),
    });

  return defineCodec({
    kind: "bitfields",
    name: "bitfields",
    base: int,
    meaning: () => [["", int], ...fields.map((field): Term => [field.key, describeBits(field)])],
    size,
    align,
    heapWords: 4 + fields.length,
    holds: neededSize === size ? "any bytes" : undefined,
    fast: fastPart(int, fields),
    part: lookup(fields.map((field) => ({ key: field.key, codec: fieldCodec(field), offset: 0 }))),
    remake: (change) => bitfieldsCodec(change(int) as IntegerCodec, fields, highestFirst),
    encode({ store }, offset, value) {
      if (!isRecord(value)) throw invalidValue("an object of bit-fields", value, offset, size);
      let packed = 0n;
      for (const field of fields) {
        try {
          packed |= bitsOf(field, value[field.key], offset);
        } catch (error) {
          throw within(error, field.key);
        }
      }
      save(store, offset, packed);
      store.mark(offset, offset + size);
    },
    decode(store, offset, _reading, checked) {
      const packed = load(store, offset, checked);
      const value = makeRecord();
      for (const field of fields) value[field.key] = extract(field, packed);
      return value;
    },
  });
}

// Apart from the next signature, whose result cannot be worked out while `Widths` is a type parameter.
/**
 * Packs several small numbers into one integer. Each has a width in bits, and is signed if `int` is. The first takes
 * the lowest bits, as with gcc, unless `order` is `"msb"`.
 *
 * @throws A `MemoryError`: `invalid-layout` if `int` is no integer layout, or if the widths do not fit in it.
 * @example
 * init(bitfields(u8, { low: 4, high: 4 }), { low: 1, high: 2 }).bytes(); // => Uint8Array(1) [ 33 ]
 */
export function bitfields<T extends Integer, Widths extends Readonly<Record<keyof Widths, number>>>(
  int: T,
  widths: Widths,
  options?: BitfieldOptions<keyof Widths & string>,
): Bitfields<T, keyof Widths & string>;
/**
 * Packs flags and small numbers into one integer. A width of `bool` is one bit that reads as a boolean.
 *
 * @throws A `MemoryError`: `invalid-layout` if `int` is no integer layout, or if the widths do not fit in it.
 * @example
 * init(bitfields(u8, { on: bool, level: 7 }), { on: true, level: 3 }).read("on"); // => true
 */
export function bitfields<T extends Integer, Widths extends Readonly<Record<keyof Widths, number | Scalar<"bool">>>>(
  int: T,
  widths: Widths,
  options?: BitfieldOptions<keyof Widths & string>,
): Bitfields<T, keyof Widths & string, BooleansOf<Widths>>;
export function bitfields(int: Layout, widths: unknown, options?: unknown): Layout {
  const { order = "lsb", size, signed = [] } = layoutOptions(options, ["order", "size", "signed"]);
  const storage = size === undefined ? integerCodecOf(int) : shortened(integerCodecOf(int), lengthFrom(size));
  if (order !== "lsb" && order !== "msb") throw invalidLayout('"lsb" or "msb"', order, "order");
  const highestFirst = order === "msb";
  return toLayout(bitfieldsCodec(storage, placeFields(storage, widths, highestFirst, signed), highestFirst));
}
