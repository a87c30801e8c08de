// A signature as the machine sees it: numbers, and structs as bytes. This is all that a host knows of one.
import { type Codec, MemoryError, type NumberType, peeled } from "../internals.js";

/** A number in a struct that is passed by value. */
export interface Leaf {
  readonly offset: number;
  readonly size: number;
  /** `undefined` where C may have a type of its own there, such as `long double`. */
  readonly word: NumberType | undefined;
  /** It lies in a `reserved` field, which C may have as a member or as a gap. */
  readonly reserved?: boolean;
}

/** An array of no elements. It has no bytes, and yet compilers let it decide how its struct travels. */
export interface EmptyArray {
  readonly offset: number;
  readonly element: Pick<Leaf, "size" | "word"> & { readonly align: number };
}

/** A struct or a union that is passed by value. */
export interface Aggregate {
  readonly size: number;
  readonly align: number;
  /** Absent in a large one, which every host passes in memory. */
  readonly leaves: readonly Leaf[] | undefined;
  readonly emptyArrays?: readonly EmptyArray[];
}

export type MachineType = NumberType | Aggregate;

/** A value of a machine type. An aggregate is its bytes. */
export type Raw = number | bigint | Uint8Array;

export interface MachineSignature {
  readonly parameters: readonly MachineType[];
  readonly result: MachineType | undefined;
  readonly variadicFrom: number | undefined;
}

export type RawFunction = (...args: Raw[]) => Raw | undefined;

/** No ABI passes more than four doubles in registers. */
const MAX_IN_REGISTERS = 32;

export const widthOf = (word: NumberType): number => Number(/\d+/.exec(word)![0]) / 8;

export const unsignedWord = (size: number): NumberType =>
  size === 8 ? "BigUint64" : (`Uint${size * 8}` as NumberType);

export const cannotPass = (what: string, path: string): MemoryError =>
  new MemoryError("invalid-layout", `${what} cannot be passed by value here; pass a pointer to it`, path);

/** The number that a layout is stored as, if it is one that a host knows. */
export function wordOf(codec: Codec): NumberType | undefined {
  const { kind, size, scalar, pointer } = peeled(codec).stored;
  return pointer || kind === "bool" || kind === "char" ? unsignedWord(size) : scalar?.type;
}

function* contentsOf(codec: Codec, offset: number, traits: Partial<Leaf>): Generator<Leaf | EmptyArray> {
  const { kind, size, array, base, fields, parts, text } = codec;
  const word = wordOf(codec);
  if (array && size === 0) {
    const { element } = array;
    if (array.length > 0) yield* contentsOf(element, offset, traits);
    else yield { offset, element: { size: element.size, align: element.align, word: wordOf(element) } };
  } else if (kind === "bitfields") {
    // Its terms are its integer and its fields. C counts each field as a member.
    for (let field = 1; field < codec.meaning!().length; field++)
      yield { ...traits, offset, size, word: word ?? "Uint8" };
  } else if (base) {
    yield* contentsOf(base, offset, kind === "reserved" ? { ...traits, reserved: true } : traits);
  } else if (text || (kind === "blob" && codec.align === 1)) {
    const unit = text?.unitSize ?? 1;
    for (let at = 0; at < size; at += unit)
      yield { ...traits, offset: offset + at, size: unit, word: unsignedWord(unit) };
  } else if (parts) {
    for (const part of fields ?? parts(undefined, 0, 0)) yield* contentsOf(part.codec, offset + part.offset, traits);
  } else if (size > 0) {
    yield { ...traits, offset, size, word };
  }
}

export function machineTypeOf(codec: Codec, path: string): MachineType {
  const { size, align } = codec;
  const word = wordOf(codec);
  if (word) return word;
  const { stored } = peeled(codec);
  if (stored.scalar) throw cannotPass(stored.name, path);
  if (size === 0) throw cannotPass("a struct of no bytes", path);
  if (size > MAX_IN_REGISTERS) return { size, align, leaves: undefined };
  const contents = [...contentsOf(codec, 0, {})];
  const leaves = contents.filter((part) => "word" in part);
  return { size, align, leaves, emptyArrays: contents.filter((part) => "element" in part) };
}

export const getWord = (word: NumberType, view: DataView, at: number): number | bigint => view[`get${word}`](at, true);

/** Stores the low bits, so that it takes what a host gives whatever its sign. */
export function putWord(word: NumberType, view: DataView, at: number, raw: Raw): void {
  if (word === "BigInt64" || word === "BigUint64") view.setBigUint64(at, BigInt(raw as number | bigint), true);
  else view[`set${word}`](at, raw as number, true);
}

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
