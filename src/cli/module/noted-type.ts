// The type that a header would have, if C could say what the notes do.
import {
  type Basic,
  basicOf,
  type CType,
  hasSize,
  innermostOf,
  isVoid,
  type Parameter,
  type Pointer,
  withoutTypedefs,
} from "../c/types.js";
import type { Note } from "../notes/note.js";
import { fixedLengthOf } from "./lengths.js";
import { textOf } from "./scalars.js";

const BYTE: Basic = { kind: "basic", spelling: "unsigned char", encoding: "unsigned", size: 1 };
const CHARACTER: Basic = { kind: "basic", spelling: "char", encoding: "signed", size: 1 };

function madeOf(type: CType, unit: Basic): CType {
  const actual = withoutTypedefs(type);
  if (actual.kind === "pointer") return { ...actual, target: madeOf(actual.target, unit) };
  return actual.kind === "array" ? { ...actual, element: madeOf(actual.element, unit) } : unit;
}

/** A `void *` as a pointer to bytes, and any other type as it is. */
function withBytesForVoid(type: CType): CType {
  const actual = withoutTypedefs(type);
  return actual.kind === "pointer" && isVoid(actual.target) ? madeOf(type, BYTE) : type;
}

function withUnits(type: CType, { bytes, text, length }: Note): CType {
  const sized = length === undefined ? type : withBytesForVoid(type);
  return bytes ? madeOf(type, BYTE) : text ? madeOf(type, CHARACTER) : sized;
}

export function notedType({ type, note = {} }: { readonly type: CType; readonly note?: Note }): CType {
  const noted = withUnits(type, note);
  const unit = innermostOf(noted);
  const text = note.lossy && textOf(unit);
  return text ? madeOf(noted, { ...basicOf(unit)!, text: { ...text, lossy: true } }) : noted;
}

/** A pointer to something that has a layout, and so is no handle, `void *` or function. */
export function typedPointer(type: CType): Pointer | undefined {
  const actual = withoutTypedefs(type);
  return actual.kind === "pointer" && hasSize(actual.target) ? actual : undefined;
}

/** The pointer that C gives, as a result or to a callback. With a count, that of a `void *` leads to bytes. */
export function givenPointer(parameter: Parameter): Pointer | undefined {
  const type = notedType(parameter);
  return typedPointer(parameter.note?.count === undefined ? type : withBytesForVoid(type));
}

/** The pointer that C gives, if JavaScript gets a copy of its target: constant text, or what a note says the end of. */
export function copiedPointer(parameter: Parameter, isOutput: boolean): Pointer | undefined {
  const { note = {} } = parameter;
  const outer = givenPointer(parameter);
  const pointer = isOutput ? outer && typedPointer(outer.target) : outer;
  if (!pointer || (isOutput && fixedLengthOf(parameter))) return undefined;
  if (note.const || (note.drop && (pointer.isConst || textOf(pointer.target)))) return pointer;
  const hasEnd = note.count !== undefined || note.length !== undefined || (pointer.isConst && textOf(pointer.target));
  return hasEnd && !isOutput ? pointer : undefined;
}
