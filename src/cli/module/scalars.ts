import { sizeOf, type TextOptions } from "maybe-uninit";
import type { AbiName } from "../c/target.js";
import { type Basic, basicOf, type CType } from "../c/types.js";
import * as forms from "./forms.js";
import { assumedOfText, type Width } from "./target-bound.js";

const PREFIXES = { signed: "i", unsigned: "u", float: "f" } as const;

function plainForm({ encoding, size }: Basic, align: number): forms.Form | undefined {
  if (encoding === "other") return undefined;
  if (encoding === "bool") return size === 1 ? forms.scalar("bool") : undefined;
  if (encoding === "float" && size > 8) return undefined;
  const name = `${PREFIXES[encoding]}${size * 8}`;
  return size === 8 && align === 4
    ? forms.looseScalar(name as "i64" | "u64" | "f64")
    : forms.scalar(name as forms.ScalarName);
}

const OF_ABI = { long: ["long", "ulong"], size_t: ["isize", "usize"] } as const;

/** None if the library has no scalar of that kind and size. */
export function scalarForm(type: Basic, align: number, width: Width, abi: AbiName): forms.Form | undefined {
  const form = plainForm(type, align);
  if (!form || width === "fixed") return form;
  const ofAbi = width !== "wchar_t" && forms.ofAbi(abi, OF_ABI[width][type.encoding === "signed" ? 0 : 1]);
  return ofAbi && sizeOf(ofAbi.layout) === type.size ? ofAbi : forms.assuming(form, { [width]: type.size });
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
  forms.assuming(forms.scalar(`u${basicOf(character)!.size * 8}` as forms.IntegerName), assumedOfText(character));
