import type { Layout } from "../../types/layouts/layout.js";
import type { MarksOf, WithoutReserved } from "../../types/layouts/reserved.js";
import type { Struct, StructFields, StructOptions, Tuple } from "../../types/layouts/struct.js";
import { Fault, within } from "../memory/fault.js";
import {
  anyCodecOf,
  type Codec,
  codecOf,
  defineCodec,
  inherited,
  invalidValue,
  roundUp,
  toLayout,
  unrestricted,
} from "../codec/codec.js";
import { alignmentOf, NATURAL, packedAs, type Packing } from "../codec/packing.js";
import { changedFields, type Field, fieldsFrom, isRecord, lookup, recordMaker } from "../codec/fields.js";

function structCodec(fields: readonly Field[], list: boolean, packing: Packing): Codec {
  let end = 0;
  const declared = fields.map(({ key, codec }) => {
    const offset = roundUp(end, Math.min(codec.align, packing.pack));
    end = offset + codec.size;
    // `({}).constructor` is not a value that the user gave.
    return { key, codec, offset, onEveryObject: key in {} };
  });
  const parts = declared.filter(({ codec }) => !codec.restriction?.padding);
  const used = parts.reduce((sum, { codec }) => sum + codec.size, 0);
  const align = alignmentOf(fields, packing);
  const size = roundUp(end, align);
  const codecs = parts.map(({ codec }) => codec);
  const accepts = list ? (value: unknown) => Array.isArray(value) && value.length === parts.length : isRecord;
  const makeRecord = recordMaker(parts);

  const whole = defineCodec({
    ...inherited(codecs),
    name: list ? "tuple" : "struct",
    size,
    align,
    needsWrite: codecs.some((codec) => codec.needsWrite),
    refined: codecs.some((codec) => codec.refined),
    uniform: codecs.every((codec) => codec.uniform),
    total: codecs.every((codec) => codec.total),
    dense: used === size && codecs.every((codec) => codec.dense),
    group: { list, accepts },
    fields: declared,
    remake: (change) => structCodec(changedFields(fields, change), list, packing),
    part: lookup(parts),
    parts: () => parts,
    encode(draft, offset, value) {
      if (!accepts(value)) throw invalidValue(list ? `an array of ${parts.length}` : "an object", value, offset, size);
      const record = value as Record<string, unknown>;
      let index = 0;
      try {
        for (; index < parts.length; index++) {
          const { key, codec, offset: at, onEveryObject } = parts[index]!;
          const field = record[key];
          if ((onEveryObject ? !Object.hasOwn(record, key) : field === undefined && !(key in record)) && codec.size) {
            throw new Fault(
              "invalid-value",
              `expected ${codec.name}, found no such field`,
              offset + at,
              offset + at + codec.size,
            );
          }
          codec.encode(draft, offset + at, field);
        }
      } catch (error) {
        throw within(error, parts[index]!.key);
      }
    },
    decode(store, offset, reading, checked) {
      const value = (list ? [] : makeRecord()) as Record<string, unknown>;
      let index = 0;
      try {
        for (; index < parts.length; index++) {
          const { key, codec, offset: at } = parts[index]!;
          value[key] = codec.decode(store, offset + at, reading, checked);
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

/** A C struct: the fields in the order written, each at the next offset that suits its alignment. */
export function struct<F extends StructFields<F>, Marks = unknown>(
  fields: F & MarksOf<Marks>,
  options?: StructOptions,
): Struct<WithoutReserved<F, Marks>>;
export function struct(record: unknown, options?: unknown): Layout {
  const fields = fieldsFrom(record, anyCodecOf);
  for (const [index, { key, codec }] of fields.entries()) {
    const { padding, ends } = codec.restriction ?? {};
    if (!padding && !(ends && index === fields.length - 1)) unrestricted(codec, key);
  }
  return toLayout(packedAs(options, (packing) => structCodec(fields, false, packing)));
}

/** A struct whose fields are numbered, read and written as an array. */
export function tuple<Items extends readonly Layout[]>(...items: Items): Tuple<Items> {
  return toLayout(
    structCodec(
      items.map((item, index) => ({ key: `${index}`, codec: codecOf(item, `${index}`) })),
      true,
      NATURAL,
    ),
  );
}
