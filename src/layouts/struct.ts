import type { Layout, SomeLayout } from "../../types/layouts/layout.js";
import type { StructCalled } from "../../types/layouts/named.js";
import type { MarksOf, WithoutReserved } from "../../types/layouts/reserved.js";
import type { StructFields, StructOptions, Tuple } from "../../types/layouts/struct.js";
import { roundUp } from "../codec/alignment.js";
import { type FastPart, isRecordSource, objectLiteral, quoted } from "../codec/code.js";
import type { Codec, Draft } from "../codec/codec.js";
import { defineCodec } from "../codec/define.js";
import { changedFields, type Field, fieldsFrom, isList, isRecord, lookup, recordMaker } from "../codec/fields.js";
import { anyCodecOf, codecOf, toLayout, unrestricted } from "../codec/layout-value.js";
import { alignmentOf, namedAs, NATURAL, packedAs, type Packing } from "../codec/packing.js";
import { putPrimitive } from "../codec/primitives.js";
import { invalidSlot, invalidValue } from "../codec/refusals.js";
import { lowMask, putMask } from "../memory/bits.js";
import { within } from "../memory/fault.js";
import { takingShortcuts } from "../memory/shortcuts.js";

interface Member extends Field {
  readonly offset: number;
  /** `({}).constructor` is not a value that the user gave. */
  readonly onEveryObject: boolean;
  /** Not 0 for a little-endian primitive under an ordinary name, which the struct writes itself. */
  readonly primitive: number;
}

type Values = Record<string, unknown>;

function encodeMember(draft: Draft, start: number, member: Member, record: Values, value: unknown): void {
  const { key, codec, onEveryObject } = member;
  const offset = start + member.offset;
  if ((onEveryObject ? !Object.hasOwn(record, key) : value === undefined && !(key in record)) && codec.size)
    throw invalidSlot(`expected ${codec.name}, found no such field`, offset, codec.size);
  codec.encode(draft, offset, value);
}

const fastPart = (members: readonly Member[], list: boolean): FastPart => ({
  write(code, value, offset) {
    code.require(list ? `Array.isArray(${value}) && ${value}.length === ${members.length}` : isRecordSource(value));
    for (const { key, codec, offset: at, onEveryObject } of members) {
      const field = code.now(`${value}[${list ? key : quoted(key)}]`);
      if (onEveryObject) code.require(`Object.hasOwn(${value}, ${quoted(key)})`);
      else if (codec.size && !codec.scalar) code.require(`${field} !== undefined || ${quoted(key)} in ${value}`);
      code.write(codec, field, offset + at);
    }
  },
  read(code, offset) {
    const values = members.map(({ key, codec, offset: at }) => [key, code.read(codec, offset + at)] as const);
    return list ? `[${values.map(([, value]) => value).join()}]` : objectLiteral(values);
  },
});

function structCodec(fields: readonly Field[], list: boolean, packing: Packing): Codec {
  let end = 0;
  const declared = fields.map(({ key, codec }) => {
    const offset = roundUp(end, Math.min(codec.align, packing.pack));
    end = offset + codec.size;
    const onEveryObject = key in {};
    return { key, codec, offset, onEveryObject, primitive: onEveryObject || codec.bigEndian ? 0 : codec.primitive };
  });
  const parts = declared.filter(({ codec }) => codec.kind !== "reserved");
  const align = alignmentOf(fields, packing);
  const size = roundUp(end, align);
  const accepts = list ? (value: unknown) => Array.isArray(value) && value.length === parts.length : isRecord;
  const kind = list ? "tuple" : "struct";
  const makeRecord = recordMaker(parts);

  const whole: Codec = defineCodec({
    kind,
    ...namedAs(kind, packing),
    size,
    align,
    fast: fastPart(parts, list),
    fields: declared,
    remake: (change) => structCodec(changedFields(fields, change), list, packing),
    part: lookup(parts),
    parts: () => parts,
    encode(draft, offset, value) {
      if (!accepts(value)) throw invalidValue(list ? `an array of ${parts.length}` : "an object", value, offset, size);
      const record = value as Values;
      let index = 0;
      try {
        // Engines fetch the key of a `for…in` by position, which beats a lookup while the orders agree.
        if (takingShortcuts && !isList(record)) {
          const { view, bits, base } = draft.store;
          for (const key in record) {
            const member = parts[index];
            if (member === undefined || key !== member.key) break;
            const at = base + offset + member.offset;
            const field = record[key];
            if (!putPrimitive(member.primitive, view, at, field, true))
              encodeMember(draft, offset, member, record, field);
            else putMask(bits, at, lowMask(member.codec.size), lowMask(member.codec.size));
            index++;
          }
        }
        for (; index < parts.length; index++)
          encodeMember(draft, offset, parts[index]!, record, record[parts[index]!.key]);
      } catch (error) {
        throw within(error, parts[index]!.key);
      }
    },
    decode(store, offset, reading, checked) {
      // Parts that need no write have nothing to check, however many there are.
      if (!reading.builds && !whole.needsWrite) return undefined;
      const value = reading.builds ? ((list ? new Array(parts.length) : makeRecord()) as Values) : undefined;
      let index = 0;
      try {
        for (; index < parts.length; index++) {
          const { key, codec, offset: at } = parts[index]!;
          const field = codec.decode(store, offset + at, reading, checked);
          if (value) value[list ? index : key] = field;
        }
      } catch (error) {
        throw within(error, parts[index]!.key);
      }
      return value;
    },
  });
  const restriction = fields.at(-1)?.codec.restriction?.ends?.(whole);
  return restriction ? defineCodec({ ...whole, restriction }) : whole;
}

/**
 * A C struct. Its fields lie in the order written, each at the next offset that suits its alignment.
 *
 * @throws A `MemoryError`: `invalid-layout` if a field is no layout, if its name cannot be part of a path, or if the
 * option `size` is wrong.
 * @example
 * const Pixel = struct({ alpha: u8, color: u32 });
 * sizeOf(Pixel); // => 8
 * init(Pixel, { alpha: 1, color: 2 }).read("color"); // => 2
 */
export function struct<F extends StructFields<F>, Marks = unknown, Name extends string = string>(
  fields: F & MarksOf<Marks>,
  options?: StructOptions<Name>,
): StructCalled<Name, WithoutReserved<F, Marks>>;
export function struct(record: unknown, options?: unknown): Layout {
  const fields = fieldsFrom(record, anyCodecOf);
  for (const [index, { key, codec }] of fields.entries()) {
    const isTail = codec.restriction?.ends && index === fields.length - 1;
    if (codec.kind !== "reserved" && !isTail) unrestricted(codec, key);
  }
  return toLayout(packedAs(options, (packing) => structCodec(fields, false, packing)));
}

/**
 * A struct whose fields are numbered from 0. Its value is an array.
 *
 * @throws A `MemoryError`: `invalid-layout` if an item is no layout, or has no length yet.
 * @example
 * init(tuple(u8, bool), [1, true]).read(); // => [ 1, true ]
 */
export function tuple<Items extends readonly SomeLayout[]>(...items: Items): Tuple<Items> {
  return toLayout(
    structCodec(
      items.map((item, index) => ({ key: `${index}`, codec: codecOf(item, `${index}`) })),
      true,
      NATURAL,
    ),
  );
}
