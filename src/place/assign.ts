import type { Region } from "../codec/codec.js";
import { hasFields, isList, isRecord } from "../codec/fields.js";
import { regionOfPart } from "../codec/slots.js";
import { commitAll, draftValue } from "../codec/transfer.js";
import { expected, MemoryError } from "../memory/errors.js";

/** Writes several of a struct's own fields, all or none. */
export function assignFields(whole: Region, fields: unknown): void {
  const { codec } = whole;
  if (!hasFields(codec)) throw new MemoryError("invalid-layout", expected("a struct or a tuple", codec.name));
  if (!isRecord(fields)) throw new MemoryError("invalid-value", expected("an object of fields", fields));
  const count = codec.fields!.length;
  if (isList(fields) && fields.length > count)
    throw new MemoryError("out-of-bounds", expected(`at most ${count} fields`, fields.length));
  const keys = new Set(Object.keys(fields));
  // The types credit a property that is inherited, such as a class's getter, as they do an own one.
  for (const { key } of codec.parts!(undefined, 0, 0)) if (key! in fields && !(key! in {})) keys.add(`${key}`);
  const drafts = [...keys].map((path) => {
    const part = codec.part!(path);
    if (!part) throw new MemoryError("out-of-bounds", expected(`a field of this ${codec.name}`, path), path);
    return draftValue(regionOfPart(whole, part), fields[path], true);
  });
  commitAll(drafts);
}
