import type { Staged } from "../arithmetic/generic.js";
import type { Claims } from "../calculus/claims.js";
import type { FieldsArgument } from "../calculus/fields.js";
import type { BoundArgument, Integral, IfArray, Producer, Updater, ValueArgument } from "../calculus/inputs.js";
import type { Lacking } from "../calculus/lacking.js";
import type { Needs, Unwritten } from "../calculus/messages.js";
import type { Key, PartAt, PathArgument, SlotArgument, UnfinishedPath } from "../calculus/paths.js";
import type { Carrier, Holds, LayoutOf, Of, state } from "../calculus/phantoms.js";
import type { ValueAt } from "../calculus/values.js";
import type { Layout, Value } from "../layouts/layout.js";
import type { Disposer } from "./disposer.js";
import type {
  Exposable,
  OutsideUnions,
  PathProof,
  Proof,
  ProofAt,
  Provable,
  ProvableAt,
  Self,
  ShortProof,
  ThisOf,
  Unboxed,
  Whole,
  WritePath,
} from "./proofs.js";
import type { AfterAssign, AfterFill, AfterTake, AfterWrite, PlaceAt } from "./states.js";
import type { DidInit, Loan, Uninitialized, UniqueKey } from "./tokens.js";
import type { IfViewable, ViewOf } from "./views.js";

declare const unwritten: unique symbol;
declare const written: unique symbol;
declare const handle: unique symbol;
/** What the editor shows as the key of `lend` until there is one. */
declare const KEY: unique symbol;

/**
 * Words the error for a place that is passed as an `Init`, and decides nothing. Any two of these are
 * related by their argument, so that what is missing is worked out only against `Init`'s `never`.
 */
interface Report<S> {
  readonly slots: S extends Of<infer T> & Holds<infer Idx> ? Reported<Lacking<Of<T> & Holds<Idx>>> : never;
}
type Reported<Slots> = Staged<Slots, [Slots] extends [never] ? never : Needs<Unwritten<Slots>>, never>;

interface NoneUnwritten {
  readonly slots: never;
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
  /** A spread loses this too, so that it is no place where the other methods are left out. */
  [handle](): void;

  /** Writes the whole value. A refused write changes nothing. */
  write<T extends Layout, const V>(this: Of<T>, value: ValueArgument<T, V> | UnfinishedPath<T, V>): Init<T>;
  /** Writes one part, and gives the place in its next state. Only a literal path earns credit. */
  write<S extends Of<T>, T extends Layout, K extends Key, const V>(
    this: Self<S, T>,
    path: WritePath<S, T, K>,
    value: ValueArgument<PartAt<T, K>, V>,
  ): AfterWrite<S, T, K>;

  /** Writes several of a struct's own fields, all or none. An optional property earns no credit. */
  assign<S extends Of<T>, T extends Layout, const F>(
    this: Self<S, T>,
    fields: FieldsArgument<T, F>,
  ): AfterAssign<S, T, F>;

  /** Gives element `i` the value `produce(i)`, ascending. A throw un-writes what this call wrote. */
  fill<T extends Layout>(this: Of<T>, produce: Producer<T>): Init<T>;
  /** Fills the array at a path. */
  fill<S extends Of<T>, T extends Layout, K extends Key>(
    this: Self<S, T>,
    path: PathArgument<T, K>,
    produce: Producer<PartAt<T, K>>,
  ): AfterWrite<S, T, K>;
  /** Fills the elements from `start` to before `end`. Only literal bounds earn credit. */
  fill<S extends Of<T>, T extends Layout, Start extends Integral, End extends Integral>(
    this: Self<S, T>,
    start: BoundArgument<T, Start>,
    end: BoundArgument<T, End, Start>,
    produce: Producer<T>,
  ): AfterFill<S, T, Start, End>;
  /** Fills the elements from `start` to before `end` of the array at a path. */
  fill<S extends Of<T>, T extends Layout, K extends Key, Start extends Integral, End extends Integral>(
    this: Self<S, T>,
    path: PathArgument<T, K>,
    start: BoundArgument<PartAt<T, K>, Start>,
    end: BoundArgument<PartAt<T, K>, End, Start>,
    produce: Producer<PartAt<T, K>>,
  ): AfterFill<S, T, Start, End, K>;

  /** Reads one part or bit-field, and leaves boxed values in place. An error here lists its unwritten slots. */
  read<S extends Of<T>, T extends Layout, K extends Key = never>(
    this: ProvableAt<S, T, K>,
    path: SlotArgument<T, K>,
    ...proof: ProofAt<S, T, K>
  ): ValueAt<T, K>;
  /** Reads the whole value, and leaves boxed values in place. An error here lists the unwritten slots. */
  read<S extends Of<T>, T extends Layout, Extra extends unknown[]>(
    this: Provable<S, T>,
    ...proof: ShortProof<S, Extra>
  ): Value<T>;

  /**
   * Gives the value, and moves its boxed parts out. It takes no argument, and compiles once every slot is written.
   *
   * An error such as `"unwritten: y"` names what is missing. Write it with the statement `write(place, "y", …)`,
   * or call this on the place that the last `place.write(…)` returned.
   */
  assumeInit<S extends Of<T>, T extends Layout>(this: Provable<S, T>, ...proof: Proof<S>): Value<T>;

  // No predicate, which would leave the `else` of an `Init` that was since dropped with the type `never`.
  /** Tests at run time whether every slot is still written and valid. */
  isInit(this: Pick<Init<Layout>, typeof written>): boolean;
  /** Tests at run time whether every slot is written and valid. */
  isInit<T extends Layout>(this: Of<T>): this is Init<T>;
  /** The same test, on a union of places with different layouts. */
  isInit<S extends Of<Layout>>(this: S): this is Init<LayoutOf<S>>;

  /** `assumeInit` without the compile-time proof. The run time still checks. */
  unsafeAssumeInit<T extends Layout>(this: Of<T>): Value<T>;

  /** `read` without the compile-time proof. The run time still checks. */
  unsafeRead<T extends Layout>(this: Of<T>): Value<T>;
  /** `read` without the compile-time proof, and the only read of a union's field. The run time still checks. */
  unsafeRead<T extends Layout, K extends Key>(this: Of<T>, path: SlotArgument<T, K>): ValueAt<T, K>;

  /** A place for one part, over the same bytes. Writes through it earn this place's type nothing. */
  at<S extends Of<T>, T extends Layout, K extends Key>(
    this: OutsideUnions<S, T, K>,
    path: PathArgument<T, K>,
    ...proof: PathProof<T, K>
  ): PlaceAt<S, T, K>;

  /** An array place as an array of places, over the same bytes. */
  transpose<S extends Of<T>, T extends Layout>(this: ThisOf<S, T, IfArray<T, S>>): PlaceAt<S, T, number>[];

  /** Moves a written part out. Gives its value, and the place with that part unwritten. */
  take<S extends Of<T>, T extends Layout, K extends Key>(
    this: ProvableAt<S, T, K>,
    path: PathArgument<T, K>,
    ...proof: ProofAt<S, T, K>
  ): [value: ValueAt<T, K>, place: AfterTake<S, T, K>];

  /** Writes over a written part, and gives its old value. */
  replace<S extends Of<T>, T extends Layout, K extends Key, const V>(
    this: ProvableAt<S, T, K>,
    path: SlotArgument<T, K>,
    value: ValueArgument<PartAt<T, K>, V>,
    ...proof: ProofAt<S, T, K>
  ): ValueAt<T, K>;

  /** `updateEach` for the written array at a path. */
  updateEach<S extends Of<T>, T extends Layout, K extends Key>(
    this: ProvableAt<S, T, K>,
    path: PathArgument<T, K>,
    update: Unboxed<PartAt<T, K>, Updater<PartAt<T, K>>>,
    ...proof: ProofAt<S, T, K>
  ): S;
  /**
   * Gives element `i` of a written array of plain data the value `update(value, i)`. `value` is a copy,
   * which `update` may change and return. A throw leaves that element and the later ones as they were.
   */
  updateEach<S extends Of<T>, T extends Layout, Extra extends unknown[]>(
    this: Provable<S, T>,
    update: Unboxed<T, Updater<T>>,
    ...proof: ShortProof<S, Extra>
  ): S;

  /** Drops what is written, in ascending order, and leaves everything unwritten. `using` calls it. */
  drop<S extends Of<Layout>>(this: S): Uninit<LayoutOf<S>>;

  /** The bytes, without a copy. Those that are unwritten, such as padding, are zeroed first. */
  bytes<S extends Of<Layout>>(this: Exposable<S>, ...proof: Proof<S>): Uint8Array;

  /** The typed array over an array, struct or tuple that is made of one number type with no padding, without a copy. */
  view<S extends Of<T>, T extends Layout>(this: ThisOf<S, T, IfViewable<T, Whole<S>>>, ...proof: Proof<S>): ViewOf<T>;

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
  >(this: Self<S, T>, path: PathArgument<T, K>, initializer: F): AfterWrite<S, T, K>;

  /** Lends the place under your `const KEY = Symbol()`. Unlike `initWith`, this may span an `await`. */
  lend<T extends Layout, Id extends symbol = typeof KEY>(this: Of<T>, key: UniqueKey<Id>): Loan<Id, T, Init<T>>;
  /** Lends one part under your `const KEY = Symbol()`. */
  lend<S extends Of<T>, T extends Layout, Id extends symbol, K extends Key>(
    this: Self<S, T>,
    key: UniqueKey<Id>,
    path: PathArgument<T, K>,
  ): Loan<Id, PartAt<T, K>, AfterWrite<S, T, K>>;
}

/** A place in which nothing is known to be written. Every place is one. */
export interface Uninit<T extends Layout> extends Place, Of<T>, Disposer {
  readonly [unwritten]: Report<Of<T> & Holds<never>>;
  readonly [state]: Carrier<never>;
  readonly [written]: Written<never>;
}

/** A place in which the slots in `Idx` are written: paths such as `"head.len"`, indices, and ranges such as `"0..500"`. */
export interface Partial<T extends Layout, Idx extends Key> extends Place, Of<T>, Disposer {
  readonly [unwritten]: Report<Of<T> & Holds<Idx>>;
  readonly [state]: Carrier<Idx, T>;
  readonly [written]: Written<Claims<T, Idx>>;
}

/** A place in which every slot that needs a write has one. */
export interface Init<T extends Layout> extends Place, Of<T>, Disposer {
  readonly [unwritten]: NoneUnwritten;
  readonly [state]: Carrier<Key>;
  readonly [written]: Written<unknown>;
}

export type Values<Places extends readonly Init<Layout>[]> = {
  -readonly [K in keyof Places]: Value<LayoutOf<Places[K]>>;
};
