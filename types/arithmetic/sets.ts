// Operations on unions of strings. Intersection and inference treat a whole union in one step, where
// a distributive conditional costs an instantiation for each member and makes writes quadratic.

/** `Exclude`, for literal members: `"a" | "b"`, `"a"` → `"b"`. Inference cancels what both sides have. */
export type Without<Set, Members> = [Set] extends [Members]
  ? never
  : [Set] extends [Members | (infer Rest extends string)]
    ? Rest
    : never;

/** What follows `Prefix` in each member: `"a.x" | "b"`, `"a."` → `"x"`. Inferring from `never` would give `string`. */
export type After<Set, Prefix extends string, Matching = Set & `${Prefix}${string}`> = [Matching] extends [never]
  ? never
  : [Matching] extends [`${Prefix}${infer Rest}`]
    ? Rest
    : never;

/** What precedes the first dot in each member that has one: `"a.x.y" | "b"` → `"a"`. */
export type Heads<Set, Matching = Set & `${string}.${string}`> = [Matching] extends [never]
  ? never
  : [Matching] extends [`${infer Head}.${string}`]
    ? Head
    : never;

/**
 * For the result of an alias over a layout. In `[F<T>] extends [never]` the compiler would work `F` out again,
 * with a wildcard for each type parameter in `T`, and believe that answer.
 */
export type IsNever<Set> = [Set] extends [never] ? true : false;

export type OrElse<Set, Fallback> = [Set] extends [never] ? Fallback : Set;

/** `"a" | "b"` → `true`. */
export type IsUnion<T, All = T> = T extends unknown ? ([All] extends [T] ? false : true) : never;

/** What all the functions of a union take: `((a: A) => void) | ((b: B) => void)` → `A & B`. */
export type TakenByAll<Takers> = [Takers] extends [(argument: infer All) => void] ? All : never;

/** `"a"` → `true`; `string` → `false`. A record over `string` or a pattern has no required key, so that the empty object is one. */
export type IsLiteral<K extends string> = Record<never, never> extends Record<K, 1> ? false : true;

/** Whether a key names exactly one thing, as it must for a write to count. */
export type IsOneLiteral<K extends string> =
  IsLiteral<K> extends true ? (IsUnion<K> extends false ? true : false) : false;

/** A key or a number as a string. `any` becomes `string`, so that it names nothing in particular. */
export type Text<K extends string | number | bigint> = string extends K ? string : `${K}`;
