import type { Layout, NamedLayouts } from "../../types/layouts/layout.js";
import type { Integer } from "../../types/layouts/scalars.js";
import type { TagsIn, Variants, VariantsOptions } from "../../types/layouts/tagged.js";
import { roundUp } from "../codec/alignment.js";
import { layoutOptions } from "../codec/arguments.js";
import { isRecordSource, quoted } from "../codec/code.js";
import { BORROW, type Codec, type Draft, type Term } from "../codec/codec.js";
import { defineCodec } from "../codec/define.js";
import { changedFields, type Field, fieldsFrom, isRecord, lookup, maxAlign } from "../codec/fields.js";
import { toLayout } from "../codec/layout-value.js";
import { invalidLayout, invalidValue } from "../codec/refusals.js";
import { integerCodecOf } from "../codec/scalar.js";
import { faultIn } from "../codec/transfer.js";
import { within } from "../memory/fault.js";
import { enumCodec, membersFrom } from "./enum.js";

/** Encodes a value that replaces all its bytes: what another variant left there must not show through. */
export function encodeAfresh(codec: Codec, draft: Draft, offset: number, value: unknown): void {
  const { under } = draft;
  draft.under = undefined;
  codec.encode(draft, offset, value);
  draft.under = under;
}

/** Each case's name and tag: those that were chosen, or a count from 0. */
function tagsFor(fields: readonly Field[], chosen: unknown): [string, unknown][] {
  if (chosen === undefined) return fields.map(({ key }, index) => [key, index]);
  const tags = new Map(membersFrom(chosen));
  const caseNamed = lookup(fields);
  const taken = new Set<string>();
  for (const [name, tag] of tags) {
    if (!caseNamed(name)) throw invalidLayout("a tag for a case that exists", name, name);
    if (taken.has(String(tag))) throw invalidLayout("a tag that no other case has", tag, name);
    taken.add(String(tag));
  }
  const untagged = fields.find(({ key }) => !tags.has(key));
  if (untagged) throw invalidLayout("a tag for every case", undefined, untagged.key);
  return fields.map(({ key }) => [key, tags.get(key)]);
}

function variantsCodec(tag: Codec, fields: readonly Field[]): Codec {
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

  return defineCodec({
    kind: "variants",
    name: "variants",
    meaning: () => [
      ["tag", tag],
      ["the offset of the value", start],
      ...fields.map(({ key, codec }): Term => [`value (${key})`, codec]),
    ],
    size,
    align,
    cases: Array.from(payloads.values(), (payload) => [tagPart, payload]),
    fast: {
      write(code, value, offset) {
        code.require(isRecordSource(value));
        const name = code.now(`${value}.tag`);
        code.write(tag, name, offset);
        const payload = code.now(`${value}.value`);
        for (const { key, codec } of fields)
          code.when(`${name} === ${quoted(key)}`, () => code.write(codec, payload, offset + start));
      },
      read(code, offset) {
        const name = code.now(code.read(tag, offset));
        const arms = fields.map(({ key, codec }) => {
          const test = `${name} === ${quoted(key)}`;
          return `${test} ? { tag: ${quoted(key)}, value: ${code.when(test, () => code.read(codec, offset + start))} } :`;
        });
        return `(${arms.join(" ")} undefined)`;
      },
    },
    parts,
    remake: (change) => variantsCodec(change(tag), changedFields(fields, change)),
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
  });
}

// A rest parameter, since inference for an optional one would forget that the options may be `undefined`.
/**
 * One of several cases: an integer tag, and then a C union of the cases' values. Tags count from 0, unless the option
 * `tags` sets them.
 *
 * @throws A `MemoryError`: `invalid-layout` if `int` is no integer layout, if a case is no layout, or if a tag does not
 * fit.
 * @example
 * const Event = variants(u8, { Quit: unit, Key: u8 });
 * init(Event, { tag: "Key", value: 65 }).bytes(); // => Uint8Array(2) [ 1, 65 ]
 */
export function variants<
  T extends Integer,
  F extends NamedLayouts<F>,
  const Rest extends [options?: VariantsOptions<F>] = [],
>(int: T, cases: F, ...options: Rest): Variants<T, F, TagsIn<Rest[0]>>;
export function variants(int: Layout, cases: unknown, options?: unknown): Layout {
  const fields = fieldsFrom(cases);
  const { tags } = layoutOptions(options, ["tags"]);
  return toLayout(variantsCodec(enumCodec(integerCodecOf(int), tagsFor(fields, tags)), fields));
}
