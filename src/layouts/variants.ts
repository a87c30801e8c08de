import type { Fields } from "../../types/layouts/layout.js";
import type { Integer } from "../../types/layouts/scalars.js";
import type { Variants } from "../../types/layouts/tagged.js";
import { within } from "../memory/fault.js";
import {
  BORROW,
  type Codec,
  defineCodec,
  type Draft,
  inherited,
  invalidValue,
  type Part,
  roundUp,
  toLayout,
} from "../codec/codec.js";
import { enumCodec } from "./enum.js";
import { fieldsOf, isRecord, maxAlign } from "../codec/fields.js";
import { integerCodecOf } from "../codec/scalar.js";
import { faultIn } from "../codec/transfer.js";

/** Encodes a value that replaces all its bytes: what another variant left there must not show through. */
export function encodeAfresh(codec: Codec, draft: Draft, offset: number, value: unknown): void {
  const { under } = draft;
  draft.under = undefined;
  codec.encode(draft, offset, value);
  draft.under = under;
}

/** For each tagged layout, by its `parts`: the parts that each of its cases writes. */
export const casesOf = /* @__PURE__ */ new WeakMap<object, readonly (readonly Part[])[]>();

/** A tagged union, as Rust's `repr(C, int)` enum: a tag counting from 0, then a union of the payloads. */
export function variants<T extends Integer, F extends Fields>(int: T, cases: F): Variants<T, F> {
  const fields = fieldsOf(cases);
  const tag = enumCodec(
    integerCodecOf(int),
    fields.map(({ key }, index) => [key, index]),
  );
  const payloadAlign = maxAlign(fields);
  const start = roundUp(tag.size, payloadAlign);
  const align = Math.max(tag.align, payloadAlign);
  const size = roundUp(
    fields.reduce((end, { codec }) => Math.max(end, start + codec.size), start),
    align,
  );
  const tagPart = { key: "tag", codec: tag, offset: 0 };
  const payloads = new Map(fields.map(({ key, codec }) => [key as unknown, { key: "value", codec, offset: start }]));
  const parts: Codec["parts"] = (store, offset) =>
    store && !faultIn(tag, store, offset)
      ? [tagPart, payloads.get(tag.decode(store, offset, BORROW, true))!]
      : [tagPart, ...payloads.values()];
  casesOf.set(
    parts,
    Array.from(payloads.values(), (payload) => [tagPart, payload]),
  );

  return toLayout(
    defineCodec({
      ...inherited(fields.map(({ codec }) => codec)),
      name: "variants",
      size,
      align,
      dense: false,
      parts,
      encode(draft, offset, value) {
        if (!isRecord(value)) throw invalidValue("an object with a tag and a value", value, offset, size);
        const name = value.tag;
        let key = "tag";
        try {
          tag.encode(draft, offset, name);
          key = "value";
          encodeAfresh(payloads.get(name)!.codec, draft, offset + start, value.value);
        } catch (error) {
          throw within(error, key);
        }
      },
      decode(store, offset, reading) {
        const name = tag.decode(store, offset, reading, false);
        try {
          return { tag: name, value: payloads.get(name)!.codec.decode(store, offset + start, reading, false) };
        } catch (error) {
          throw within(error, "value");
        }
      },
    }),
  );
}
