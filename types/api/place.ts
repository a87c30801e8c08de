import type { ElementOf } from "../layouts/anatomy.js";
import type { Claims } from "../calculus/claims.js";
import type { Disposer } from "./disposer.js";
import type { Once } from "../arithmetic/generic.js";
import type { BoundArgument, IfArray, Producer, ValueArgument } from "../calculus/inputs.js";
import type { FieldsArgument } from "../calculus/fields.js";
import type { Layout, Value } from "../layouts/layout.js";
import type { Key, PartAt, PathArgument, UnfinishedPath } from "../calculus/paths.js";
import type { OutsideUnions, Proved, ProvedAt, Self, ThisOf, Unboxed } from "./proofs.js";
import type { AfterAssign, AfterFill, AfterFillAt, AfterTake, AfterWrite, PlaceAt, SetOf } from "./states.js";
import type { DidInit, Loan, Uninitialized, UniqueKey } from "./tokens.js";
import type { IfViewable, ViewOf } from "./views.js";

declare const layout: unique symbol;
declare const state: unique symbol;
declare const written: unique symbol;

/**
 * Carries `Idx` for inference, and is assignable whatever `Idx` is. The `-?` makes its variance
 * unmeasurable, so that the compiler compares two `Partial`s by their claims and not by `Idx`.
 */
interface Carrier<Idx extends Key> {
  carry(idx: { [K in Idx as never]-?: never }): void;
}

export interface Of<out T extends Layout> {
  readonly [layout]: T;
}

/** Unlike an inferred `T`, this is right for a union of places with different layouts. */
export type LayoutOf<S extends Of<Layout>> = S[typeof layout];

export interface Holds<Idx extends Key> {
  readonly [state]: Carrier<Idx>;
}

/** The annotation makes this contravariant even without `strictFunctionTypes`. */
interface Written<in Slots> {
  readonly covers: (slot: Slots) => void;
}

// A class, so that a spread loses the methods and the private member. Each method infers the state
// `S` and the layout `T` from `this`. That keeps the methods identical on every place, so that
// assignability rests on the phantom properties alone, and a union of states stays callable.
declare abstract class Place {
  private readonly place: never;

  /** Writes the whole value. A refused write changes nothing. */
  write<T extends Layout, const V>(this: Of<T>, value: ValueArgument<T, V> | UnfinishedPath<T, V>): Init<T>;
  /** Writes one part, and gives the place in its next state. Only a literal path earns credit. */
  write<S extends Of<T>, T extends Layout, K extends Key, const V>(
    this: Self<S, T>,
    path: PathArgument<T, K>,
    value: ValueArgument<PartAt<T, K>, V>,
  ): Once<K, AfterWrite<S, T, K>>;

  /** Writes several of a struct's own fields, all or none. A property that may be `undefined` earns no credit. */
  assign<S extends Of<T>, T extends Layout, const F>(
    this: Self<S, T>,
    fields: FieldsArgument<T, F>,
  ): Once<F, AfterAssign<S, T, F>>;

  /** Gives element `i` the value `produce(i)`, ascending. A throw un-writes what this call wrote. */
  fill<T extends Layout>(this: Of<T>, produce: Producer<T>): Init<T>;
  /** Fills the array at a path. */
  fill<S extends Of<T>, T extends Layout, K extends Key>(
    this: Self<S, T>,
    path: PathArgument<T, K>,
    produce: Producer<PartAt<T, K>>,
  ): Once<K, AfterWrite<S, T, K>>;
  /** Fills the elements from `start` to before `end`. Only literal bounds earn credit. */
  fill<S extends Of<T>, T extends Layout, Start extends number, End extends number>(
    this: Self<S, T>,
    start: BoundArgument<T, Start>,
    end: BoundArgument<T, End, Start>,
    produce: Producer<T>,
  ): Once<End, AfterFill<S, T, Start, End>>;
  /** Fills the elements from `start` to before `end` of the array at a path. */
  fill<S extends Of<T>, T extends Layout, K extends Key, Start extends number, End extends number>(
    this: Self<S, T>,
    path: PathArgument<T, K>,
    start: BoundArgument<PartAt<T, K>, Start>,
    end: BoundArgument<PartAt<T, K>, End, Start>,
    produce: Producer<PartAt<T, K>>,
  ): Once<K, AfterFillAt<S, T, K, Start, End>>;

  /** Reads the whole value, and leaves boxed values in place. An error here lists the unwritten slots. */
  read<S extends Of<T>, T extends Layout>(this: ThisOf<S, T, Proved<S, T>>): Value<T>;
  /** Reads one part, and leaves boxed values in place. An error here lists its unwritten slots. */
  read<S extends Of<T>, T extends Layout, K extends Key>(
    this: ProvedAt<S, T, K>,
    path: PathArgument<T, K>,
  ): Value<PartAt<T, K>>;

  /**
   * Gives the value, and moves its boxed parts out. It compiles once every slot is written.
   *
   * An error such as `"unwritten: y"` names what is missing: write it, and call this on the place
   * that the last `write` returned.
   */
  assumeInit<S extends Of<T>, T extends Layout>(this: ThisOf<S, T, Proved<S, T>>): Value<T>;

  /** Tests at run time whether every slot is written and valid. */
  isInit<T extends Layout>(this: Of<T>): this is Init<T>;
  /** The same test, on a union of places with different layouts. */
  isInit<S extends Of<Layout>>(this: S): this is Init<LayoutOf<S>>;

  /** `assumeInit` without the compile-time proof. The run time still checks. */
  unsafeAssumeInit<T extends Layout>(this: Of<T>): Value<T>;

  /** `read` without the compile-time proof. The run time still checks. */
  unsafeRead<T extends Layout>(this: Of<T>): Value<T>;
  /** `read` without the compile-time proof, and the only read of a union's field. The run time still checks. */
  unsafeRead<T extends Layout, K extends Key>(this: Of<T>, path: PathArgument<T, K>): Value<PartAt<T, K>>;

  /** A place for one part, over the same bytes. Writes through it earn this place's type nothing. */
  at<S extends Of<T>, T extends Layout, K extends Key>(
    this: OutsideUnions<S, T, K>,
    path: PathArgument<T, K>,
  ): Once<K, PlaceAt<S, T, K>>;

  /** An array place as an array of places, over the same bytes. */
  transpose<S extends Of<T>, T extends Layout>(this: ThisOf<S, T, IfArray<T, S>>): Once<S, PlaceAt<S, T, number>>[];

  /** Moves a written part out. Gives its value, and the place with that part unwritten. */
  take<S extends Of<T>, T extends Layout, K extends Key>(
    this: ProvedAt<S, T, K>,
    path: PathArgument<T, K>,
  ): [value: Value<PartAt<T, K>>, place: Once<K, AfterTake<S, T, K>>];

  /** Writes over a written part, and gives its old value. */
  replace<S extends Of<T>, T extends Layout, K extends Key, const V>(
    this: ProvedAt<S, T, K>,
    path: PathArgument<T, K>,
    value: ValueArgument<PartAt<T, K>, V>,
  ): Value<PartAt<T, K>>;

  /** Drops what is written, in ascending order, and leaves everything unwritten. `using` calls it. */
  drop<S extends Of<Layout>>(this: S): Uninit<LayoutOf<S>>;

  /** The bytes, without a copy. Those that are unwritten, such as padding, are zeroed first. */
  bytes<S extends Of<Layout>>(this: ThisOf<S, never, Unboxed<LayoutOf<S>, Proved<S, LayoutOf<S>>>>): Uint8Array;

  /** The typed array over an array of plain numbers, without a copy. */
  view<S extends Of<T>, T extends Layout>(
    this: ThisOf<S, T, IfViewable<ElementOf<T>, Proved<S, T>>>,
  ): ViewOf<ElementOf<T>>;

  // The initializer's signature is written out under a type parameter, which gives each call a
  // fresh `Id`. As `Initializer<T>`, nested calls would share one and accept each other's proofs.
  /** Lends the place to an initializer, which must return the proof that it wrote it. */
  initWith<T extends Layout, F extends <Id extends symbol>(slot: Uninitialized<Id, T>) => DidInit<Id, T>>(
    this: Of<T>,
    initializer: F,
  ): Init<T>;
  /** Lends one part to an initializer, which must return the proof that it wrote it. */
  initWith<
    S extends Of<T>,
    T extends Layout,
    K extends Key,
    F extends <Id extends symbol>(slot: Uninitialized<Id, PartAt<T, K>>) => DidInit<Id, PartAt<T, K>>,
  >(this: Self<S, T>, path: PathArgument<T, K>, initializer: F): Once<K, AfterWrite<S, T, K>>;

  /** Lends the place under your `const KEY = Symbol()`. Unlike `initWith`, this may span an `await`. */
  lend<T extends Layout, Id extends symbol>(this: Of<T>, key: UniqueKey<Id>): Loan<Id, T, Init<T>>;
  /** Lends one part under your `const KEY = Symbol()`. */
  lend<S extends Of<T>, T extends Layout, Id extends symbol, K extends Key>(
    this: Self<S, T>,
    key: UniqueKey<Id>,
    path: PathArgument<T, K>,
  ): Loan<Id, PartAt<T, K>, Once<K, AfterWrite<S, T, K>>>;
}

/** A place in which nothing is known to be written. Every place is one. */
export interface Uninit<T extends Layout> extends Place, Of<T>, Disposer {
  readonly [state]: Carrier<never>;
  readonly [written]: Written<never>;
}

/** A place in which the slots in `Idx` are written: paths such as `"head.len"`, indices, and ranges such as `"0..500"`. */
export interface Partial<T extends Layout, Idx extends Key> extends Place, Of<T>, Disposer {
  readonly [state]: Carrier<Idx>;
  readonly [written]: Written<Claims<T, SetOf<T, Idx>>>;
}

/** A place in which every slot that needs a write has one. */
export interface Init<T extends Layout> extends Place, Of<T>, Disposer {
  readonly [state]: Carrier<Key>;
  readonly [written]: Written<unknown>;
}

export type Values<Places extends readonly Init<Layout>[]> = {
  -readonly [K in keyof Places]: Value<LayoutOf<Places[K]>>;
};
