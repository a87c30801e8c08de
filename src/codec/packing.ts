// The options that structs and unions share.
import { MemoryError } from "../memory/errors.js";
import { requireAlignment } from "./alignment.js";
import { layoutOptions, lengthFrom } from "./arguments.js";
import type { Codec } from "./codec.js";
import { describe, printable } from "./describe.js";
import { type Field, maxAlign } from "./fields.js";
import { invalidLayout } from "./refusals.js";

export interface Packing {
  /** No field aligns to more. */
  readonly pack: number;
  /** The whole aligns to no less. */
  readonly align: number;
  readonly cName?: string | undefined;
}

export const NATURAL: Packing = { pack: 2 ** 29, align: 1 };

export const alignmentOf = (fields: readonly Field[], { pack, align }: Packing): number =>
  Math.max(align, Math.min(maxAlign(fields), pack));

export const namedAs = (kind: string, { cName }: Packing): Pick<Codec, "name" | "cName"> => ({
  name: cName ? `${kind} ${printable(cName)}` : kind,
  cName,
});

/** Makes a layout as the options `packed`, `align` and `name` say, and holds it to the option `size`. */
export function packedAs(options: unknown, make: (packing: Packing) => Codec): Codec {
  const { packed = false, align = 1, size, name } = layoutOptions(options, ["packed", "align", "size", "name"]);
  if (name !== undefined && (typeof name !== "string" || !name))
    throw invalidLayout("the name of a C type", name, "name");
  const pack = packed === false ? NATURAL.pack : packed === true ? 1 : packed;
  requireAlignment(pack);
  requireAlignment(align);
  const codec = make({ pack, align, cName: name });
  if (size === undefined || lengthFrom(size) === codec.size) return codec;
  throw new MemoryError(
    "invalid-layout",
    `expected the declared ${lengthFrom(size)} bytes, found a ${describe(codec)}`,
  );
}
