// A conditional type over a type parameter is deferred, and nothing is assignable to it. These let
// generic code through.

/** `never` once `Subject` is known. Until then, an indexed access accepts what its constraint does: `Then`. */
export type IfGeneric<Subject, Then> = ([Subject] extends [unknown] ? { type: never } : { type: Then })["type"];

/** Always `never`, but inference looks into both branches, so that an argument's type lands in `V`. */
export type Capture<V> = [V] extends [unknown] ? never : V;

/** `Box<A> extends Box<B>` is decided as soon as it holds for every instantiation; `[A] extends [B]` waits. */
export interface Box<out T> {
  readonly content: T;
}

/**
 * `Result`, hidden from inference until `Subject` is known. Otherwise an annotation on a call's result
 * is matched against every branch of the calculus, which takes millions of instantiations.
 */
export type Once<Subject, Result> = [Result][[Subject] extends [unknown] ? 0 : 0];
