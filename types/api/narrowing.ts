// The types of an assertion function that takes a place from the state `S` to `Next`.
import type { IsKnown, Staged, Surely } from "../arithmetic/generic.js";
import type { Holds } from "../calculus/phantoms.js";
import type { Layout } from "../layouts/layout.js";
import type { Uninit } from "./place.js";
import type { ThisOf } from "./proofs.js";

type IsBegun<S, T extends Layout> =
  S extends Holds<infer Idx>
    ? Surely<T, Idx, never> extends true
      ? false
      : keyof S extends keyof Uninit<T>
        ? true
        : false
    : false;

/**
 * In a loop the compiler settles `S` on the first round, and asserts `Next` also of a variable that was
 * since given a new place. Narrowing drops this member from any state but `Uninit`, where it spoils the proof.
 */
type Reassigned<S, T extends Layout> =
  IsKnown<T, S> extends true ? (IsBegun<S, T> extends true ? Uninit<T> & { readonly reassigned: true } : never) : never;

export type Asserted<S, T extends Layout, Next> = Next | Reassigned<S, T>;

/** `S`. The compiler also wants a parameter to admit what is asserted of it. */
export type Narrowed<S, T extends Layout, Next> = ThisOf<S, T, Staged<S, S, S | Asserted<S, T, Next>>>;
