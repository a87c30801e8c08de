// The metadata says where each member lies, but not why. This finds options and gaps that put each field there.
import { alignOf, sizeOf } from "maybe-uninit";
import * as forms from "./forms.js";
import type { Names } from "./names.js";

export interface PlacedField extends forms.Field {
  readonly offset: number;
}

/** An anonymous member's alignment cannot be measured, nor seen. The size of a struct that C lacks is the natural one. */
export interface Extent {
  readonly size: number;
  readonly align: number | undefined;
}

export interface NamedExtent extends Extent {
  /** C's name for the record. */
  readonly name: string | undefined;
}

export const roundUp = (size: number, align: number): number => Math.ceil(size / align) * align;

/** The options of a record with these fields, and the cap that they put on each field's alignment. */
function choosePacking(fields: readonly PlacedField[], { name, size, align }: NamedExtent) {
  const natural = fields.reduce((largest, { form }) => Math.max(largest, alignOf(form.layout)), 1);
  const suits = (cap: number) =>
    cap <= (align ?? cap) &&
    size % cap === 0 &&
    fields.every(({ form, offset }) => offset % Math.min(alignOf(form.layout), cap) === 0);
  let cap = natural;
  while (cap > 1 && !suits(cap)) cap /= 2;
  const options: forms.RecordOptions = {
    name,
    size,
    packed: cap === natural ? undefined : cap === 1 ? true : cap,
    align: align !== undefined && align > cap ? align : undefined,
  };
  return { cap, options };
}

export function placeStruct(fields: readonly PlacedField[], extent: NamedExtent, names: Names): forms.Form {
  const { cap, options } = choosePacking(fields, extent);
  const all: forms.Field[] = [];
  let end = 0;
  function padTo(offset: number, align: number): void {
    if (roundUp(end, align) < offset)
      all.push({ name: names.next("pad"), form: forms.reserved(forms.blob(offset - end)) });
  }
  for (const field of fields) {
    padTo(field.offset, Math.min(alignOf(field.form.layout), cap));
    all.push(field);
    end = field.offset + sizeOf(field.form.layout);
  }
  padTo(extent.size, options.align ?? cap);
  return forms.record("struct", all, options);
}

export function placeUnion(fields: readonly PlacedField[], extent: NamedExtent, names: Names): forms.Form {
  const { cap, options } = choosePacking(fields, extent);
  const largest = fields.reduce((size, { form }) => Math.max(size, sizeOf(form.layout)), 0);
  const isShort = roundUp(largest, options.align ?? cap) < extent.size;
  // Not reserved: a union with a field that needs no write would count as written from the start.
  const filler = isShort ? [{ name: names.next("pad"), form: forms.blob(extent.size) }] : [];
  return forms.record("union", [...fields, ...filler], options);
}
