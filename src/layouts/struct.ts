import type { Fields, Layout } from "../../types/layouts/layout.js";
import type { Struct, Tuple } from "../../types/layouts/struct.js";
import { Fault, within } from "../memory/fault.js";
import {
  type Codec,
  codecOf,
  defineCodec,
  inherited,
  invalidLayout,
  invalidValue,
  requireAlignment,
  roundUp,
  toLayout,
} from "../codec/codec.js";
import { type Field, fieldsOf, isRecord, lookup, maxAlign, recordMaker } from "../codec/fields.js";

export interface StructOptions {
  /** Caps each field's alignment: `true` at 1, a number as `#pragma pack(n)` does. */
  readonly packed?: boolean | number;
  /** Raises the struct's own alignment, and rounds its size up to match. */
  readonly align?: number;
}

function structCodec(
  fields: readonly Field[],
  list: boolean,
  { packed = false, align: minAlign = 1, ...unknown }: StructOptions,
): Codec {
  for (const key in unknown) throw invalidLayout("packed or align", key);
  const pack = packed === false ? 2 ** 29 : packed === true ? 1 : packed;
  requireAlignment(pack);
  requireAlignment(minAlign);
  let end = 0;
  let used = 0;
  const parts = fields.map(({ key, codec }) => {
    const offset = roundUp(end, Math.min(codec.align, pack));
    end = offset + codec.size;
    used += codec.size;
    // `({}).constructor` is not a value that the user gave.
    return { key, codec, offset, onEveryObject: key in {} };
  });
  const align = Math.max(minAlign, Math.min(maxAlign(fields), pack));
  const size = roundUp(end, align);
  const codecs = fields.map(({ codec }) => codec);
  const accepts = list ? (value: unknown) => Array.isArray(value) && value.length === parts.length : isRecord;
  const makeRecord = recordMaker(parts);

  return defineCodec({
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
}

/** A C struct: the fields in the order written, each at the next offset that suits its alignment. */
export function struct<F extends Fields>(fields: F, options?: StructOptions): Struct<F> {
  return toLayout(structCodec(fieldsOf(fields), false, options ?? {}));
}

/** A struct whose fields are numbered, read and written as an array. */
export function tuple<Items extends readonly Layout[]>(...items: Items): Tuple<Items> {
  return toLayout(
    structCodec(
      items.map((item, index) => ({ key: `${index}`, codec: codecOf(item, `${index}`) })),
      true,
      {},
    ),
  );
}
