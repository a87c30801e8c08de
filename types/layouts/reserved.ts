// A struct's type leaves its reserved fields out. Asking whether a field's type is `Reserved` would
// wait for ever on a field that is a type parameter, and take the whole struct with it. Inference
// does not wait: it goes by the parameter's bound.
import type { Layout, shape, Slot } from "./layout.js";

declare const padding: unique symbol;

/** The type of `reserved(T)`. */
export interface Reserved extends Layout {
  readonly [shape]: Slot<"reserved", undefined, never, "unsized">;
  readonly [padding]: true;
}

/** Always `unknown`. From `{ a: U8; gap: Reserved }` it infers `Marks` as `{ a: unknown; gap: true }`. */
export type MarksOf<Marks> = [Marks, true] extends [unknown, false]
  ? { [K in keyof Marks]: { readonly [padding]?: Marks[K] } }
  : unknown;

/** `{ a: U8; gap: Reserved }` gives `"gap"`. A field that may be either reserved or not stays. */
type ReservedKeys<F, Marks> = keyof {
  [K in keyof Marks as Marks[K] extends true ? (F[K & keyof F] extends Reserved | undefined ? K : never) : never]: true;
};

/** `{ a: U8; gap: Reserved }` gives `{ a: U8 }`. Fields without a reserved one stay the very same type. */
export type WithoutReserved<F, Marks> = [ReservedKeys<F, Marks>] extends [never]
  ? F
  : { [K in keyof F as Exclude<K, ReservedKeys<F, Marks>>]: F[K] };
