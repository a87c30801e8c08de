// The type that a header would have, if C could say what the notes do.
import { type Basic, basicOf, type CType, innermostOf, isVoid, withoutTypedefs } from "../c/types.js";
import type { Note } from "../notes/note.js";
import { textOf } from "./scalars.js";

const BYTE: Basic = { kind: "basic", spelling: "unsigned char", encoding: "unsigned", size: 1 };
const CHARACTER: Basic = { kind: "basic", spelling: "char", encoding: "signed", size: 1 };

function madeOf(type: CType, unit: Basic): CType {
  const actual = withoutTypedefs(type);
  if (actual.kind === "pointer") return { ...actual, target: madeOf(actual.target, unit) };
  return actual.kind === "array" ? { ...actual, element: madeOf(actual.element, unit) } : unit;
}

/** A `void *` as a pointer to bytes, and any other type as it is. */
export function withBytesForVoid(type: CType): CType {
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
