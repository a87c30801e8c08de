// Each function here makes a layout together with the source that makes the same one, so that what is
// checked is what is written.
import * as library from "maybe-uninit";
import type { Flexible, Layout, Scalar, Struct, TextOptions } from "maybe-uninit";
import type { AbiName } from "../c/target.js";
import { block, code, type Code, joined, keyOf, libraryName, literal } from "./code.js";

export interface Form {
  readonly layout: Layout;
  readonly value: Code;
  /** None for a reserved field, which a struct's type leaves out. */
  readonly type: Code | undefined;
  /** What a reader must be told, on the line above the field or the declaration. */
  readonly comment?: string | undefined;
  /** A struct that ends in `flexible`, and so can be part of nothing until it has a length. */
  readonly hasTail?: boolean | undefined;
}

export interface Field {
  readonly name: string;
  readonly form: Form;
}

export interface RecordOptions {
  readonly size?: number | undefined;
  readonly packed?: number | true | undefined;
  readonly align?: number | undefined;
}

export interface BitWidth {
  readonly name: string;
  readonly width: number | "bool";
}

export type IntegerName = `${"i" | "u"}${8 | 16 | 32 | 64 | 128}`;
export type ScalarName = IntegerName | "f16" | "f32" | "f64" | "bool" | "never";

const typeOf = (form: Form): Code => form.type!;

const wrapping = (inner: Form, layout: Layout, value: Code, type: Code | undefined): Form => ({
  layout,
  value,
  type,
  comment: inner.comment,
});

const scalarType = (name: string): Code => code`Scalar<"${name}">`;

export const scalar = (name: ScalarName): Form => ({
  layout: library[name],
  value: libraryName(name),
  type: scalarType(name),
});

/** An 8-byte number that aligns to 4. */
export const looseScalar = (name: "i64" | "u64" | "f64"): Form => ({
  layout: library.i686[name],
  value: code`i686.${name}`,
  type: scalarType(name),
});

export const address = (abi: AbiName): Form => ({
  layout: library[abi].ptr,
  value: code`${libraryName(abi)}.ptr`,
  type: scalarType(`u${library.sizeOf(library[abi].ptr) * 8}`),
});

function nullable(abi: AbiName, target: () => Layout, value: Code | string, type: Code | string): Form {
  return {
    layout: library.option(library[abi].pointer(target)),
    value: code`option(${libraryName(abi)}.pointer(${value}))`,
    type: code`Option<Pointer<${type}>>`,
  };
}

export const pointer = (abi: AbiName, target: Form): Form => ({
  ...nullable(abi, () => target.layout, target.value, typeOf(target)),
  comment: target.comment,
});

/** A pointer to a layout that the module declares further down. */
export const forwardPointer = (abi: AbiName, name: string, target: () => Layout): Form =>
  nullable(abi, target, `() => ${name}`, name);

export const reference = (name: string, { layout, hasTail }: Form): Form => ({
  layout,
  value: code`${name}`,
  type: code`${name}`,
  hasTail,
});

export const blob = (size: number): Form => ({
  layout: library.blob(size),
  value: code`blob(${size})`,
  type: code`ByteBlob`,
});

export function sizedText(length: number, encoding: TextOptions["encoding"]): Form {
  const options = { encoding, lossy: true };
  return {
    layout: library.cstring(length, options),
    value: code`cstring(${length}, ${literal(options)})`,
    type: code`CString`,
  };
}

export const unsizedText = (encoding: TextOptions["encoding"]): Form => ({
  layout: library.cstring({ encoding }),
  value: code`cstring(${encoding ? literal({ encoding }) : ""})`,
  type: code`UnsizedCString`,
});

export const array = (element: Form, length: number): Form =>
  wrapping(
    element,
    library.array(element.layout, length),
    code`array(${element.value}, ${length})`,
    code`ArrayOf<${typeOf(element)}, ${length}>`,
  );

export const flexible = (element: Form): Form =>
  wrapping(
    element,
    library.flexible(element.layout),
    code`flexible(${element.value})`,
    code`Flexible<${typeOf(element)}>`,
  );

export const withEmptyTail = (form: Form): Form =>
  wrapping(
    form,
    library.withLength(form.layout as Struct<{ tail: Flexible<Layout> }>, 0),
    code`withLength(${form.value}, 0)`,
    code`WithLength<${typeOf(form)}, 0>`,
  );

export const reserved = (form: Form): Form =>
  wrapping(form, library.reserved(form.layout), code`reserved(${form.value})`, undefined);

export function aligned(form: Form, align: number): Form {
  if (library.alignOf(form.layout) >= align) return form;
  const layout = library.aligned(form.layout, align);
  return { ...form, layout, value: code`aligned(${form.value}, ${align})`, type: code`Aligned<${typeOf(form)}>` };
}

export function bitfields(
  int: IntegerName,
  widths: readonly BitWidth[],
  options: { readonly size: number | undefined; readonly signed: string[] | undefined },
): Form {
  const given = widths.map(({ name, width }): [string, number | Scalar<"bool">] => [
    name,
    width === "bool" ? library.bool : width,
  ]);
  const entries = widths.map(({ name, width }) => code`${keyOf(name)}: ${width === "bool" ? code`bool` : width}`);
  const isLong = (some: readonly BitWidth[]) => some.length > 4;
  const namesOf = (some: readonly BitWidth[]) =>
    some.map(({ name }) => JSON.stringify(name)).join(isLong(some) ? "\n  | " : " | ");
  const booleans = widths.filter(({ width }) => width === "bool");
  const typeArguments = [scalarType(int), namesOf(widths), ...(booleans.length > 0 ? [namesOf(booleans)] : [])];
  const object = isLong(widths) ? block(entries.map((entry) => code`${entry},`)) : code`{ ${joined(entries, ", ")} }`;
  const hasOptions = options.size !== undefined || options.signed !== undefined;
  return {
    layout: library.bitfields(library[int], Object.fromEntries(given), options),
    value: code`bitfields(${libraryName(int)}, ${object}${hasOptions ? `, ${literal(options)}` : ""})`,
    type: code`Bitfields<${joined(typeArguments, ", ")}>`,
  };
}

export function record(kind: "struct" | "union", fields: readonly Field[], options: RecordOptions): Form {
  const layouts: Record<string, Layout> = Object.fromEntries(fields.map(({ name, form }) => [name, form.layout]));
  const values = fields.flatMap(({ name, form }) => [
    ...(form.comment ? [`// ${form.comment}`] : []),
    code`${keyOf(name)}: ${form.value},`,
  ]);
  const types = fields.flatMap(({ name, form }) => (form.type ? [code`${keyOf(name)}: ${form.type};`] : []));
  return {
    layout: kind === "struct" ? library.struct(layouts, options) : library.union(layouts, options),
    value: code`${libraryName(kind)}(${block(values)}, ${literal(options)})`,
    type: kind === "struct" ? code`Struct<${block(types)}>` : code`Union<${block(types)}>`,
  };
}
