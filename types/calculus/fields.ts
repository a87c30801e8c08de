// The argument of `assign`: which of a struct's fields an object may hold, and which it surely does.
import type { Capture, IfGeneric } from "../arithmetic/generic.js";
import type { IsLiteral } from "../arithmetic/sets.js";
import type { KeysOf, PartsOf } from "../layouts/anatomy.js";
import type { Input, Layout, shape } from "../layouts/layout.js";
import type { LengthErrors } from "./inputs.js";
import type { NoSuchField, NotAStruct } from "./messages.js";
import type { Part } from "./paths.js";

/** The names that a type lists one by one: `{ x: 1; 0: 2; [key: string]: number }` → `"x" | "0"`. */
type Listed<F> = F extends unknown
  ? keyof { [K in keyof F as K extends string | number ? (IsLiteral<`${K}`> extends true ? `${K}` : never) : never]: 0 }
  : never;

/** The complaint about names that are no field: `Point`, `{ x: 1; z: 2 }` → `"no such field: z"`. */
export type StrayFields<T, F> = Listed<F> extends infer Name extends string ? StrayField<T, Name> : never;
type StrayField<T, Name extends string> = Name extends KeysOf<T> ? never : NoSuchField<Name>;

type SomeFields<Parts> = {
  readonly [K in keyof Parts]?: (Parts[K] extends Layout ? Input<Parts[K]> : never) | undefined;
};

type Complaints<T extends Layout, F> = T[typeof shape]["kind"] extends "struct"
  ? StrayFields<T, F> | LengthErrors<T, F>
  : NotAStruct;

/** Any of the struct's fields, unless `F` shows a mistake. The `[…][0]` keeps this alias out of messages. */
export type FieldsArgument<T extends Layout, F> = [
  | ([Complaints<T, F>] extends [never] ? SomeFields<PartsOf<T>> : Complaints<T, F>)
  | IfGeneric<Complaints<T, F>, SomeFields<PartsOf<T>>>
  | Capture<F>,
][0];

/** The run time skips an `undefined` that its field refuses, and only `boxed` is sure to take one. */
type IsSure<V, Field extends Layout> = 0 extends 1 & V
  ? true
  : undefined extends V
    ? Field[typeof shape] extends { readonly name: "boxed" }
      ? true
      : false
    : true;

/** The fields that every `F` writes: `{ x: 1; y?: 2; z: 3 | undefined }` → `"x"`. */
export type SureFields<T extends Layout, F> = {
  [K in keyof F & (string | number)]: Record<never, never> extends Pick<F, K>
    ? never
    : IsSure<F[K], Part<T, `${K}`>> extends true
      ? `${K}`
      : never;
}[keyof F & (string | number)];
