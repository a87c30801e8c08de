// The argument of `assign`: which of a struct's fields an object may hold, and which it surely does.
import type { Capture, Staged } from "../arithmetic/generic.js";
import type { IsLiteral, OrElse } from "../arithmetic/sets.js";
import type { IsBound, KeysOf, PartsOf } from "../layouts/anatomy.js";
import type { Fields, Input, Layout } from "../layouts/layout.js";
import type { NoSuchField, NotAStruct, MayBeUndefined } from "./messages.js";
import type { Mistakes } from "./mistakes.js";
import type { Kinds, Part } from "./parts.js";
import type { Key } from "./paths.js";

/** The names that a type lists one by one: `{ x: 1; 0: 2; [key: string]: number }` → `"x" | "0"`. */
type Listed<F> = F extends unknown
  ? keyof { [K in keyof F as K extends string | number ? (IsLiteral<`${K}`> extends true ? `${K}` : never) : never]: 0 }
  : never;

/** The complaint about names that are no field: `Point`, `{ x: 1; z: 2 }` → `"no such field: z"`. */
export type StrayFields<T, F> = Listed<F> extends infer Name extends string ? StrayField<T, Name> : never;
type StrayField<T, Name extends string> = Name extends KeysOf<T> ? never : NoSuchField<Name>;

type SomeFields<Parts extends Fields> = { readonly [K in keyof Parts]?: Input<Parts[K]> };

/** The names that every `F` has: `{ x: 1; y?: 2; [key: string]: number }` → `"x"`. */
export type RequiredNames<F> = keyof {
  [K in keyof F as K extends Key ? (Record<never, never> extends Pick<F, K> ? never : K) : never]: 0;
} &
  keyof F &
  Key;

/** `never` for `any`. The brackets keep the error type of a half-typed name from spreading. */
type UndefinedIn<V> = [0] extends [1 & V] ? never : V & undefined;

/** The complaint about `undefined`, which an optional property would admit: `Point`, `{ x: 1 | undefined }` → `"may be undefined: x"`. */
type Undefined<T extends Layout, F, K extends keyof F & Key> = K extends unknown
  ? UndefinedIn<F[K]> extends Input<Part<T, `${K}`>>
    ? never
    : MayBeUndefined<`${K}`>
  : never;

/** `F` is `unknown` until there is an argument, and the editor should then show no complaint as the parameter. */
type Complaints<T extends Layout, F> =
  Kinds<T> extends "struct"
    ? StrayFields<T, F> | Undefined<T, F, RequiredNames<F>>
    : [IsBound<T>, unknown] extends [true, F]
      ? object
      : NotAStruct;

/** `F` decides what counts as written, and a caller may state it. So the argument must have the names that `F` has. */
type NamesOf<F> = { readonly [K in keyof F]: unknown };

type Judged<Some, F, Complaint, Marked> = Staged<
  Complaint | Marked,
  OrElse<Complaint, OrElse<Marked, Some> & NamesOf<F>>,
  Some & NamesOf<F>
>;

/** Any of the struct's fields, unless `F` shows a mistake. The `[…][0]` keeps this alias out of messages. */
export type FieldsArgument<T extends Layout, F> = [
  Judged<SomeFields<PartsOf<T>>, F, Complaints<T, F>, Mistakes<T, F, SomeFields<PartsOf<T>>>> | Capture<F>,
][0];
