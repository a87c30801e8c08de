// The properties that carry a place's layout and state. No place has them at run time.
import type { Box, OpenMembers } from "../arithmetic/generic.js";
import type { Layout } from "../layouts/layout.js";
import type { Key } from "./paths.js";

export declare const layout: unique symbol;
export declare const state: unique symbol;

export interface Of<out T extends Layout> {
  readonly [layout]: T;
}

/** The layout of a place: `Init<A> | Uninit<B>` → `A | B`. */
export type LayoutOf<S extends Of<Layout>> = S[typeof layout];

type Mention<Members> = { [K in Members & Key as never]-?: never };

/** Carries `Idx` for inference, and is assignable whatever `Idx` is. */
export interface Carrier<Idx extends Key, T = never> {
  carry(idx: Box<Idx> | object): void;
  /**
   * The `-?` makes the variance of `Idx` unmeasurable, here and in a user's generic type. The compiler
   * then compares two `Partial`s by their claims, and not by `Idx`.
   */
  mention(members: Mention<OpenMembers<T, Idx>>): void;
}

/**
 * `S extends Holds<infer Idx>` reads a state. A mapped type merges a union of states into one object with
 * a union of carriers. This `carry` is no method, so that inference then keeps only what all of them hold.
 */
export interface Holds<Idx extends Key> {
  readonly [state]: { readonly carry: (idx: Box<Idx> | object) => void };
}
