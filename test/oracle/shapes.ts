// A description of a type that is not the library's own, from which each language gets its declaration.
import * as mu from "maybe-uninit";
import type { Random } from "../support/random.js";

export type AbiName = "wasm32" | "wasm64" | "x86_64" | "aarch64" | "win64" | "i686";

export interface Int {
  kind: "int";
  name: string;
  bits: number;
  signed: boolean;
}

export type Shape =
  | Int
  | { kind: "f16" | "f32" | "f64" | "bool" | "char" | "unit" }
  | { kind: "ptr" | "nonNull" | "nonZero"; int: Int }
  | { kind: "enum"; int: Int; codes: bigint[] }
  | { kind: "bitfields"; int: Int; widths: (number | "bool")[]; order: "lsb" | "msb" }
  | { kind: "cstring"; length: number; unitBits: 8 | 16 | 32 }
  | { kind: "array"; inner: Shape; length: number }
  | { kind: "flexible"; inner: Shape; countPath: string }
  | { kind: "option" | "maybeUninit" | "reserved" | "bigEndian"; inner: Shape }
  | { kind: "aligned"; inner: Shape; align: number }
  | { kind: "struct" | "union"; fields: Shape[]; packed?: number; align?: number }
  | { kind: "tuple"; fields: Shape[] }
  | { kind: "variants"; int: Int; fields: Shape[]; tags?: bigint[] };

export const int = (name: string): Int => ({ kind: "int", name, bits: +name.slice(1), signed: name[0] === "i" });

/** Fields, members and cases are all named by their position. */
export const nameAt = (index: number) => `f${index}`;
export const indexOf = (name: string) => +name.slice(1);

const named = <T, U>(items: T[], make: (item: T) => U) =>
  Object.fromEntries(items.map((item, index) => [nameAt(index), make(item)]));

/** The fields that a struct's or a tuple's value holds, by name, which leaves out the reserved ones. */
export const fieldValues = (fields: Shape[], value) =>
  Object.entries(value).map(([key, field]) => {
    const index = Array.isArray(value) ? +key : indexOf(key);
    return { name: nameAt(index), shape: fields[index], value: field };
  });

export const childrenOf = (shape: Shape): Shape[] =>
  "fields" in shape ? shape.fields : "inner" in shape ? [shape.inner] : [];

export const contains = (shape: Shape, test: (shape: Shape) => boolean): boolean =>
  test(shape) || childrenOf(shape).some((child) => contains(child, test));

export function layoutOf(shape: Shape, abi: AbiName) {
  const of = (inner: Shape) => layoutOf(inner, abi);
  const builtIn = (name: string) => mu[abi][name] ?? mu[name];
  switch (shape.kind) {
    case "int":
      return builtIn(shape.name);
    case "nonZero":
      return mu.nonZero(of(shape.int));
    case "enum":
      return mu.enumOf(of(shape.int), named(shape.codes, BigInt));
    case "bitfields": {
      const widths = named(shape.widths, (width) => (width === "bool" ? mu.bool : width));
      return mu.bitfields(of(shape.int), widths, { order: shape.order });
    }
    case "cstring":
      return mu.cstring(shape.length, { encoding: `utf-${shape.unitBits}` });
    case "array":
      return mu.array(of(shape.inner), shape.length);
    case "flexible":
      return mu.flexible(of(shape.inner), shape.countPath);
    case "option":
    case "maybeUninit":
    case "reserved":
    case "bigEndian":
      return mu[shape.kind](of(shape.inner));
    case "aligned":
      return mu.aligned(of(shape.inner), shape.align);
    case "struct":
    case "union":
      return mu[shape.kind](named(shape.fields, of), { packed: shape.packed, align: shape.align });
    case "tuple":
      return mu.tuple(...shape.fields.map(of));
    case "variants":
      return mu.variants(of(shape.int), named(shape.fields, of), { tags: shape.tags && named(shape.tags, BigInt) });
    default:
      return builtIn(shape.kind);
  }
}

/** A value as a write takes it. */
export function randomValue(random: Random, shape: Shape) {
  const of = (inner: Shape) => randomValue(random, inner);
  switch (shape.kind) {
    case "int": {
      const value = random.integer(shape.bits, shape.signed);
      return shape.bits > 32 ? value : Number(value);
    }
    case "f16":
      return random.below(2 ** 11) / 64;
    case "f32":
    case "f64":
      return random.below(2 ** 20) / 64;
    case "bool":
      return random.oneIn(2);
    case "char":
      return String.fromCodePoint(random.pick([0, 0x41, 0xd7ff, 0xe000, 0x1f980, 0x10ffff]));
    case "unit":
      return undefined;
    case "ptr":
      return of(shape.int);
    case "nonNull":
    case "nonZero":
      return of(shape.int) || of(shape);
    case "enum":
      return nameAt(random.below(shape.codes.length));
    case "bitfields":
      return named(shape.widths, (width) =>
        width === "bool" ? random.oneIn(2) : Number(random.integer(width, shape.int.signed)),
      );
    case "cstring": {
      const characters = random.list(0, shape.length, () => random.pick(["a", "Z", "é", "€", "🦀"]));
      const units = (text: string) => ({ 8: Buffer.byteLength(text), 16: text.length, 32: [...text].length });
      while (units(characters.join(""))[shape.unitBits] > shape.length) characters.pop();
      return characters.join("");
    }
    case "array":
      return Array.from({ length: shape.length }, () => of(shape.inner));
    case "option":
      return random.oneIn(2) ? null : someValue(random, shape.inner);
    case "maybeUninit":
    case "aligned":
    case "bigEndian":
      return of(shape.inner);
    case "struct":
      return Object.fromEntries(
        shape.fields.flatMap((field, index) => (field.kind === "reserved" ? [] : [[nameAt(index), of(field)]])),
      );
    case "tuple":
      return shape.fields.map(of);
    case "union":
    case "variants": {
      const index = random.below(shape.fields.length);
      const value = of(shape.fields[index]);
      return shape.kind === "union" ? { [nameAt(index)]: value } : { tag: nameAt(index), value };
    }
  }
}

/** `null` always means the outermost `None`, so `Some(None)` cannot be written. */
function someValue(random: Random, shape: Shape) {
  const value = randomValue(random, shape);
  return value === null ? someValue(random, shape) : value;
}

/** The numbers and strings in a value, in order. A union or a `maybeUninit` has none that a safe read gives. */
export function leavesOf(shape: Shape, value): (bigint | string)[] {
  switch (shape.kind) {
    case "int":
    case "bool":
    case "ptr":
    case "nonNull":
    case "nonZero":
      return [BigInt.asUintN(128, BigInt(value))];
    case "f16":
    case "f32":
    case "f64":
      // JavaScript does not keep the payload of a NaN.
      return [Number.isNaN(value) ? 1n : new BigUint64Array(Float64Array.of(value).buffer)[0]];
    case "char":
      return [BigInt(value.codePointAt(0))];
    case "enum":
      return [BigInt(indexOf(value))];
    case "bitfields":
      return Object.values<number>(value).map(BigInt);
    case "cstring":
      return [value];
    case "array":
      return value.flatMap((element) => leavesOf(shape.inner, element));
    case "option":
      return value === null ? [0n] : [1n, ...leavesOf(shape.inner, value)];
    case "aligned":
    case "bigEndian":
      return leavesOf(shape.inner, value);
    case "struct":
    case "tuple":
      return fieldValues(shape.fields, value).flatMap((field) => leavesOf(field.shape, field.value));
    case "variants":
      return [BigInt(indexOf(value.tag)), ...leavesOf(shape.fields[indexOf(value.tag)], value.value)];
    default:
      return [];
  }
}

/** Each path that `offsetOf` takes, as its segments, with the shape that it leads to. */
export function pathsOf(shape: Shape): { keys: (string | number)[]; shape: Shape }[] {
  const below = (key: string | number, inner: Shape) => [
    { keys: [key], shape: inner },
    ...pathsOf(inner).map((path) => ({ ...path, keys: [key, ...path.keys] })),
  ];
  if (shape.kind === "aligned" || shape.kind === "bigEndian") return pathsOf(shape.inner);
  if (shape.kind === "array") return shape.length ? below(shape.length - 1, shape.inner) : [];
  if (shape.kind !== "struct" && shape.kind !== "union") return [];
  return shape.fields.flatMap((field, index) => (field.kind === "reserved" ? [] : below(nameAt(index), field)));
}
