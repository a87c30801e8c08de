import type { Change, Codec } from "./codec.js";
import { codecOf } from "./layout-value.js";
import { invalidLayout } from "./refusals.js";

export interface Field {
  readonly key: string;
  readonly codec: Codec;
}

export const hasFields = ({ kind }: Codec): boolean => kind === "struct" || kind === "tuple";

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null;

/** To go through the keys of a list, an engine first spells out every index, however many there are. */
export const isList = (value: object): value is ArrayLike<unknown> => Array.isArray(value) || ArrayBuffer.isView(value);

/** Whether a path segment is an array index as JavaScript spells one. */
export const isIndex = (key: string): boolean => /^(0|[1-9]\d*)$/.test(key);

export function namedEntries(record: unknown): [string, unknown][] {
  const prototype: unknown = isRecord(record) && Object.getPrototypeOf(record);
  // `{ __proto__: u8 }` sets the prototype and makes no field; a plain object's chain is shorter.
  if (
    !isRecord(record) ||
    (prototype && Object.getPrototypeOf(prototype)) ||
    Object.getOwnPropertySymbols(record).some((key) => key !== Symbol.toStringTag)
  ) {
    throw invalidLayout('a plain object with string keys (write __proto__ as ["__proto__"])', record);
  }
  return Object.entries(record);
}

export function requireFieldName(key: string): void {
  if (key.includes(".") || (isIndex(key) && +key < 2 ** 32 - 1))
    throw invalidLayout("a field name that has no dot and is not an index, which JavaScript reorders", key, key);
}

/** The fields of a struct, a union or a set of variants, in the order that they were written. */
export function fieldsFrom(record: unknown, toCodec = codecOf): Field[] {
  return namedEntries(record).map(([key, layout]) => {
    requireFieldName(key);
    return { key, codec: toCodec(layout, key) };
  });
}

export const changedFields = (fields: readonly Field[], change: Change): Field[] =>
  fields.map(({ key, codec }) => ({ key, codec: change(codec, key) }));

/** Makes the plain objects that a layout decodes to, ready for their fields to be assigned. */
export function recordMaker(fields: readonly { key: string }[]): () => Record<string, unknown> {
  // With a name such as `__proto__`, only an own property makes an assignment store the value.
  if (fields.some(({ key }) => key in {})) return () => Object.fromEntries(fields.map(({ key }) => [key, undefined]));
  // A constructor for each layout lets the engine size its objects to their fields.
  const [Plain] = [function () {}];
  Plain.prototype = Object.prototype;
  return () => new (Plain as unknown as new () => Record<string, unknown>)();
}

export const maxAlign = (fields: readonly { codec: Codec }[]): number =>
  fields.reduce((align, { codec }) => Math.max(align, codec.align), 1);

/** Finds a part by a path segment, which a caller may give as a number. */
export function lookup<P extends Field>(parts: readonly P[]): (key: string | number) => P | undefined {
  const byKey = new Map(parts.map((part) => [part.key, part]));
  return (key) => byKey.get(`${key}`);
}
