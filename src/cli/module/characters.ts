// The notes `bytes` and `text` swap `char`, which is text, and `unsigned char`, which is a number.
import { type Basic, type CType, withoutTypedefs } from "../c/types.js";
import type { Note } from "../notes/note.js";

const BYTE: Basic = { kind: "basic", spelling: "unsigned char", encoding: "unsigned", size: 1 };
const CHARACTER: Basic = { kind: "basic", spelling: "char", encoding: "signed", size: 1 };

function madeOf(type: CType, unit: Basic): CType {
  const actual = withoutTypedefs(type);
  if (actual.kind === "pointer") return { ...actual, target: madeOf(actual.target, unit) };
  return actual.kind === "array" ? { ...actual, element: madeOf(actual.element, unit) } : unit;
}

export const notedType = ({ type, note }: { readonly type: CType; readonly note?: Note }): CType =>
  note?.bytes ? madeOf(type, BYTE) : note?.text ? madeOf(type, CHARACTER) : type;
