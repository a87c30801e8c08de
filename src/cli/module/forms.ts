// Each function here makes a layout together with the source that makes the same one, so that what is
// checked is what is written.
import * as library from "maybe-uninit";
import type { Flexible, Layout, Scalar, Struct, TextOptions } from "maybe-uninit";
import type { TargetFacts } from "maybe-uninit/ffi";
import type { AbiName } from "../c/target.js";
import { block, code, type Code, joined, keyOf, libraryName, literal, referenceTo, stringLiteral } from "./code.js";
import { docComment } from "./doc-comment.js";

export interface Form {
  readonly layout: Layout;
  readonly value: Code;
  /** None for a reserved field, which a struct's type leaves out. */
  readonly type: Code | undefined;
  /** What a reader must be told, on the line above the field or the declaration. */
  readonly comment?: string | undefined;
  /** Of a record, the paths of the members that C reaches by their last part alone. */
  readonly paths?: readonly string[] | undefined;
  /**
   * Of a struct that ends in `flexible`, and so can be part of nothing until it has a length: the elements that C's
   * `sizeof` counts.
   */
  readonly tailLength?: 0 | 1 | undefined;
}

export interface Field {
  readonly name: string;
  readonly form: Form;
  readonly doc?: string | undefined;
}

export interface PointerOptions {
  /** The path of a field, or the number of a parameter. */
  readonly count?: string | undefined;
  /** A fixed number of elements, which makes the target an array. */
  readonly length?: number | undefined;
  readonly room?: boolean | undefined;
  readonly nonNull?: boolean | undefined;
  readonly isInSignature?: boolean;
}

export interface RecordOptions {
  readonly name?: string | undefined;
  readonly size?: number | undefined;
  readonly packed?: number | true | undefined;
  readonly align?: number | undefined;
}

export interface BitWidth {
  readonly name: string;
  readonly width: number | "bool";
}

export type IntegerName = `${"i" | "u"}${8 | 16 | 32 | 64 | 128}`;
export type ScalarName = IntegerName | "f16" | "f32" | "f64" | "bool" | "never" | "unit";

const typeOf = (form: Form): Code => form.type!;

const wrapping = (inner: Form, layout: Layout, value: Code, type: Code | undefined): Form => ({
  layout,
  value,
  type,
  comment: inner.comment,
});

const scalarType = (name: string): Code => code`Scalar<"${name}">`;

/** An integer or an address, whose type says what a module for several targets may widen it to. */
const numberForm = (layout: Layout, value: Code, type: Code, widened = code`Widened`): Form => ({
  layout,
  value,
  type: { ...type, number: { bits: library.sizeOf(layout) * 8, value, widened } },
});

const scalarFrom = (layout: Layout, value: Code, name: ScalarName): Form =>
  /^[iu]\d\d?$/.test(name) ? numberForm(layout, value, scalarType(name)) : { layout, value, type: scalarType(name) };

export const scalar = (name: ScalarName): Form => scalarFrom(library[name], libraryName(name), name);

/** An 8-byte number that aligns to 4. */
export const looseScalar = (name: "i64" | "u64" | "f64"): Form =>
  scalarFrom(library.i686[name], code`i686.${name}`, name);

/** An integer that a library with another ABI refuses, unless it has the same width there. */
export function ofAbi(abi: AbiName, name: "long" | "ulong" | "isize" | "usize" | "ptr"): Form {
  const layout = library[abi][name];
  const type = scalarType(`${name === "long" || name === "isize" ? "i" : "u"}${library.sizeOf(layout) * 8}`);
  return numberForm(layout, code`${libraryName(abi)}.${name}`, type);
}

export const address = (abi: AbiName): Form => ofAbi(abi, "ptr");

/** The mark changes no byte and no type. */
export const assuming = (form: Form, facts: TargetFacts): Form =>
  literal(facts) ? { ...form, value: code`assuming(${form.value}, ${literal(facts)})` } : form;

const addressType = (abi: AbiName): string => (library.sizeOf(library[abi].ptr) === 8 ? "bigint" : "number");

const addressForm = (abi: AbiName, layout: Layout, value: Code, typeFor: (address: string) => Code): Form =>
  numberForm(layout, value, typeFor(addressType(abi)), code`Widened<${typeFor("bigint")}>`);

export const handle = (abi: AbiName, name: string): Form =>
  addressForm(
    abi,
    library[abi].handle(name),
    code`${libraryName(abi)}.handle(${stringLiteral(name)})`,
    (address) => code`Handle<${stringLiteral(name)}, ${address}>`,
  );

export function voidPointer(abi: AbiName, { count, room }: PointerOptions): Form {
  const options = { count, room: room || undefined };
  return addressForm(
    abi,
    library[abi].voidPointer<boolean>(options),
    code`${libraryName(abi)}.voidPointer(${literal(options)})`,
    (address) => code`VoidPointer<${address}${room ? ", true" : ""}>`,
  );
}

/** Its signature is named through a function, since it may use the record that holds it. It has the bytes of an address. */
export const functionPointer = (abi: AbiName, signature: { readonly value: Code; readonly type: Code }): Form =>
  addressForm(
    abi,
    library[abi].ptr,
    code`functionPointer(${libraryName(abi)}, () => ${signature.value})`,
    (address) => code`FunctionPointer<${signature.type}, ${address}>`,
  );

/** What a pointer leads to. One that the module declares further down is named through a function. */
export interface Pointee extends Omit<Form, "layout"> {
  readonly layout: Layout | (() => Layout);
}

export const declaredLater = (name: string, layout: () => Layout): Pointee => ({
  layout,
  value: referenceTo(name),
  type: referenceTo(name),
});

export function arrayDeclaredLater(name: string, element: () => Layout, length: number): Pointee {
  const layout = () => library.array(element(), length);
  return {
    layout,
    value: code`array(${referenceTo(name)}, ${length})`,
    type: code`ArrayOf<${referenceTo(name)}, ${length}>`,
  };
}

export function pointer(abi: AbiName, target: Pointee, { count, room, nonNull }: PointerOptions): Form {
  const built = () => (typeof target.layout === "function" ? target.layout() : target.layout);
  const layout = library[abi].pointer(() => (room ? library.maybeUninit(built()) : built()), { count });
  const pointee = room ? code`maybeUninit(${target.value})` : target.value;
  const value = code`${libraryName(abi)}.pointer(${typeof target.layout === "function" ? "() => " : ""}${pointee}${literal({ count }, ", ")})`;
  const type = room ? code`OutPointer<${target.type!}>` : code`Pointer<${target.type!}>`;
  const { comment } = target;
  if (nonNull) return { layout, value, type, comment };
  return { layout: library.option(layout), value: code`option(${value})`, type: code`Option<${type}>`, comment };
}

export const reference = (name: string, { layout, tailLength }: Form): Form => ({
  layout,
  value: referenceTo(name),
  type: referenceTo(name),
  tailLength,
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

export const unsizedText = (options: TextOptions): Form => ({
  layout: library.cstring(options),
  value: code`cstring(${literal(options)})`,
  type: code`UnsizedCString`,
});

export const array = (element: Form, length: number): Form =>
  wrapping(
    element,
    library.array(element.layout, length),
    code`array(${element.value}, ${length})`,
    code`ArrayOf<${typeOf(element)}, ${length}>`,
  );

export const flexible = (element: Form, count: string | undefined): Form =>
  wrapping(
    element,
    library.flexible(element.layout, count),
    code`flexible(${element.value}${count ? `, ${stringLiteral(count)}` : ""})`,
    code`Flexible<${typeOf(element)}${count ? `, ${stringLiteral(count)}` : ""}>`,
  );

/** A struct with a flexible tail, at the size that C gives it. */
export const withDeclaredTail = (form: Form): Form =>
  wrapping(
    form,
    library.withLength(form.layout as Struct<{ tail: Flexible<Layout> }>, form.tailLength!),
    code`withLength(${form.value}, ${form.tailLength!})`,
    code`WithLength<${typeOf(form)}, ${form.tailLength!}>`,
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
  return {
    layout: library.bitfields(library[int], Object.fromEntries(given), options),
    value: code`bitfields(${libraryName(int)}, ${object}${literal(options, ", ")})`,
    type: code`Bitfields<${joined(typeArguments, ", ")}>`,
  };
}

export function record(kind: "struct" | "union", fields: readonly Field[], options: RecordOptions): Form {
  const layouts: Record<string, Layout> = Object.fromEntries(fields.map(({ name, form }) => [name, form.layout]));
  const values = fields.flatMap(({ name, form }) => [
    ...(form.comment ? [`// ${form.comment}`] : []),
    code`${keyOf(name)}: ${form.value},`,
  ]);
  const types = fields.flatMap(({ name, form, doc }) =>
    form.type ? [...docComment(doc), code`${keyOf(name)}: ${form.type};`] : [],
  );
  const typeName = `${options.name ? "Named" : ""}${kind === "struct" ? "Struct" : "Union"}`;
  return {
    layout: kind === "struct" ? library.struct(layouts, options) : library.union(layouts, options),
    value: code`${libraryName(kind)}(${block(values)}, ${literal(options)})`,
    type: code`${libraryName(typeName)}<${options.name ? `${stringLiteral(options.name)}, ` : ""}${block(types)}>`,
  };
}
