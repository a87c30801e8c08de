import type { TextOptions } from "maybe-uninit";
import { type Basic, basicOf, type CType } from "../c/types.js";
import * as forms from "./forms.js";

const PREFIXES = { signed: "i", unsigned: "u", float: "f" } as const;

/** None if the library has no scalar of that kind and size. */
export function scalarForm({ encoding, size }: Basic, align: number): forms.Form | undefined {
  if (encoding === "other") return undefined;
  if (encoding === "bool") return size === 1 ? forms.scalar("bool") : undefined;
  if (encoding === "float" && size > 8) return undefined;
  const name = `${PREFIXES[encoding]}${size * 8}`;
  return size === 8 && align === 4
    ? forms.looseScalar(name as "i64" | "u64" | "f64")
    : forms.scalar(name as forms.ScalarName);
}

/** The options of text made of this type, if it is a character. `signed char` and `unsigned char` are numbers. */
export function textOf(unit: CType): TextOptions | undefined {
  if (unit.kind === "basic") return unit.text ?? (unit.spelling === "char" ? {} : undefined);
  if (unit.kind !== "typedef") return undefined;
  if (!/^(wchar|char16|char32)_t$/.test(unit.name)) return textOf(unit.inner);
  const size = basicOf(unit)?.size;
  return size === 2 ? { encoding: "utf-16" } : size === 4 ? { encoding: "utf-32" } : undefined;
}

/** The numbers that text is made of, as a typed array holds them. */
export const codeUnitOf = (character: CType): forms.Form =>
  forms.scalar(`u${basicOf(character)!.size * 8}` as forms.IntegerName);
