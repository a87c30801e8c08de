// Paths that end in one bit-field. It has no bytes of its own, so it is no part: it can only be read
// and written, and both need the integer around it, its unit.
import type { CoreOf } from "../layouts/anatomy.js";
import type { Layout, shape } from "../layouts/layout.js";
import type { Part } from "./parts.js";

export type BitsOf<T extends Layout> = CoreOf<T>[typeof shape] extends { readonly bits: infer Bits } ? Bits : never;

export interface BitPath<Unit extends string, Field> {
  /** `".a.b"`, or `""` for the whole. */
  readonly unit: Unit;
  readonly field: Field;
}

type Last<Bits, Name extends string, Unit extends string> = Bits extends unknown
  ? Name extends keyof Bits
    ? Bits[Name] extends infer Field extends Layout
      ? BitPath<Unit, Field>
      : never
    : never
  : never;

/** `Tcp`, `"flags.syn"` → `BitPath<".flags", BitField<boolean>>`; `never` for any other path. */
export type BitAt<T extends Layout, Path extends string, Unit extends string = ""> = T extends unknown
  ? Path extends `${infer Head}.${infer Rest}`
    ? BitAt<Part<T, Head>, Rest, `${Unit}.${Head}`>
    : Last<BitsOf<T>, Path, Unit>
  : never;
