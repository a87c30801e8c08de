// A conditional type over a type parameter is deferred. The compiler then guesses at what is
// assignable to it, by trying a wildcard and the parameter's constraint, and a guess is no proof.
// These say instead what generic code gets.
/* eslint @typescript-eslint/no-unused-vars: ["error", { varsIgnorePattern: "^_$" }] -- an `infer` alone has its effect */

/** `never` once `Subject` is known. Until then, an indexed access accepts what its constraint does: `Then`. */
export type IfGeneric<Subject, Then> = ([Subject] extends [unknown] ? { type: never } : { type: Then })["type"];

/** `Then` once `Subject` is known. Until then nothing is assignable to it: the compiler makes no guess past an `infer`. */
export type IfKnown<Subject, Then> = [Subject] extends [infer _] ? Then : never;

/**
 * `Known` once `Subject` is known, and `Generic` until then, both as a source and as a target: the
 * compiler takes the constraint of the indexed access, in which `Now` is `unknown`.
 */
export type Staged<Subject, Known, Generic> = ([Subject] extends [infer Now]
  ? { type: unknown extends Now ? Generic : Known }
  : never)["type"];

/** Always `never`, but inference looks into both branches, so that an argument's type lands in `V`. */
export type Capture<V> = [V] extends [unknown] ? never : V;

/** `Box<A> extends Box<B>` is decided as soon as it holds for every instantiation; `[A] extends [B]` waits. */
export interface Box<out T> {
  readonly content: T;
}

/** Whether `Set` has all of `Members`: `I | "x"`, `"x"` → `true`; `"x"`, `"x" | "y"` → `false`. */
export type Covers<Set, Members> = Box<Members> extends Box<Set> ? true : false;

/**
 * `Result`, hidden from inference until `Subject` is known. Otherwise an annotation on a call's result
 * is matched against every branch of the calculus, which takes millions of instantiations.
 */
export type Once<Subject, Result> = [Result][[Subject] extends [unknown] ? 0 : 0];

/**
 * `Result`, which keeps the name of the alias that uses this for as long as any of it is deferred.
 * A declaration file would otherwise spell out the calculus, without end.
 */
export type Named<Result> = Once<Result, Result>;

/**
 * `Result`. While that is deferred, only the same type is assignable to this, since it may yet turn out stronger
 * than its constraint. Two conditionals are related only if they test against the same type, so `Arguments` goes there.
 * It comes first, so that a comparison by arguments fails before it enters `Result`.
 */
export type Sealed<Arguments, Result> = [Result, never] extends [infer _, Arguments] ? Result : never;

// The types below answer at once, whatever type parameters their subject holds, so their answer has
// to be the cautious one. They wait only for `Guard`: without one they would answer where they are
// declared. A layout serves, since a struct is known even when a field of it is not.

interface Verdict<Subject, Holds> {
  readonly subject: Subject;
  readonly holds: Holds;
}

/**
 * Whether `A` is a `B` for every instantiation: `"x"`, `I | "x"` → `true`; `"y"`, `I | "x"` → `boolean`.
 * An inferred type that misses its bound is replaced by the bound.
 */
export type Surely<Guard, A, B> = [Guard, Verdict<A, true>] extends [
  unknown,
  (infer Found extends Verdict<B, boolean>) | object,
]
  ? Found["holds"]
  : never;

/** Whether a type holds no type parameter at its top: `"x"` → `true`; `I | "x"` → `boolean`. */
export type IsKnown<Guard, Subject> = Surely<Guard, 0, IfKnown<Subject, 0>>;

/** `Then` if `Refusal` is `false`, and otherwise `never`. One that is deferred is judged by its constraint. */
export type Unless<Refusal, Then> = ([Refusal] extends [infer Now]
  ? { type: Surely<Now, Refusal, false> extends true ? Then : never }
  : never)["type"];

/** The members that inference is left with after `Cancelled`. The `never` stands in when none is left. */
type Uncancelled<Guard, Set, Cancelled> = [Guard, Box<Set>, Box<never>] extends [
  unknown,
  Box<Cancelled | infer Rest> | object,
  Box<infer Rest>,
]
  ? Rest
  : never;

/** `I | "x" | 3` → `I`. A primitive cancels its literals. */
export type OpenMembers<Guard, Set> = Uncancelled<Guard, Set, string | number>;

/** `I | "x" | 3` → `"x" | 3`. */
export type KnownMembers<Guard, Set> = Uncancelled<Guard, Set, OpenMembers<Guard, Set>>;
