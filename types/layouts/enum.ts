import type { Layout, shape, Slot, Value } from "./layout.js";

/** Not a `Record<string, …>`, which the reverse mapping of a TypeScript enum would not fit. */
export type Codes<Members> = object & Readonly<Record<keyof Members & string, number | bigint>>;

/** The names that are known to stand for 0. `{ Off: 0; On: 1 }` gives `"Off"`. */
export type ZeroMembers<Members> = {
  [K in keyof Members]-?: [Members[K]] extends [0 | 0n] ? K : never;
}[keyof Members];

/** `{ A: 1 }` gives `"nonzero"`, and `{ A: 0 }` gives `never`. */
type EnumZero<Members> = Members extends unknown ? ([ZeroMembers<Members>] extends [never] ? "nonzero" : never) : never;

/** The options of `enumOf`. */
export interface EnumOptions {
  /** A value that is no member reads, and can be written, as the integer. */
  readonly open?: boolean;
}

/** `{ open: true }` gives `true`, `undefined` gives `false`, and `{ open?: boolean }` gives `boolean`. */
export type IsOpen<Options> = Options extends { readonly open: true }
  ? true
  : Options extends undefined | { readonly open?: false }
    ? false
    : boolean;

/** The type of `enumOf(T, Members)`. One that may or may not be open reads as an open one, and is written as a closed one. */
export interface Enum<T extends Layout, Members, in out Open extends boolean = false> extends Layout {
  readonly [shape]: Slot<
    "enum",
    (keyof Members & string) | (true extends Open ? Value<T> : never),
    (keyof Members & string) | (false extends Open ? never : Value<T>),
    "write" | (false extends Open ? "niche" | EnumZero<Members> : never)
  > & { readonly of: T };
}
