import type { Staged } from "../arithmetic/generic.js";
import type { Claims } from "../calculus/claims.js";
import type { FieldsArgument } from "../calculus/fields.js";
import type {
  BoundArgument,
  Integral,
  IfArray,
  OrUnfinishedPath,
  Producer,
  UnfinishedUpdater,
  Updater,
  ValueArgument,
} from "../calculus/inputs.js";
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
interface Example {
  readonly key: unique symbol;
}

/**
 * Words the error for a place that is passed as an `Init`, and decides nothing. Any two of these are
 * related by their argument, so that what is missing is worked out only against `Init`'s `never`.
 */
interface Report<S> {
  readonly slots: S extends Of<infer T> & Holds<infer Idx> ? Reported<Lacking<Of<T> & Holds<Idx>>> : never;
}
type Reported<Slots> = Staged<Slots, [Slots] extends [never] ? never : Needs<Unwritten<Slots>>, never>;

/** Infers `Words`, such as `"unwritten: y"`, from a place. A call does that by the bound of a type parameter too. */
export interface Reporting<Words> {
  readonly [unwritten]: { readonly slots: Needs<Words> };
}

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

  /**
   * Writes the whole value, and returns the place as an `Init`. A refused write changes nothing.
   *
   * @throws A `MemoryError`: `invalid-value` if the value does not fit, or `leak` if it would replace a boxed value
   * that needs its drop.
   * @example
   * uninit(struct({ x: u8, y: u8 })).write({ x: 1, y: 2 }).read("y"); // => 2
   */
  write<T extends Layout, const V>(this: Of<T>, value: ValueArgument<T, V> | UnfinishedPath<T, V>): Init<T>;
  /**
   * Writes one part, and returns the place with a type that knows of it. The path must be a literal for that, such as
   * `"x"` or `3`.
   *
   * The variable keeps its old type, even after `p = p.write(…)`. Chain the calls, or use the statement
   * `write(p, path, value)`.
   *
   * @throws A `MemoryError`: `invalid-value` if the value does not fit, `out-of-bounds` for an unknown path, or `leak`
   * over a boxed value that needs its drop.
   * @example
   * const half = uninit(struct({ x: u8, y: u8 })).write("x", 1);
   * half.write("y", 2).read(); // => { x: 1, y: 2 }
   */
  write<S extends Of<T>, T extends Layout, K extends Key, const V>(
    this: Self<S, T>,
    path: WritePath<S, T, K>,
    value: ValueArgument<PartAt<T, K>, V>,
  ): AfterWrite<S, T, K>;

  /**
   * Writes several fields of a struct, all of them or none, and returns the place with a type that knows of them. An
   * optional property does not count as written.
   *
   * @throws A `MemoryError`: `invalid-value` if a value does not fit, or `out-of-bounds` for a name that is no field.
   * @example
   * const place = uninit(struct({ x: u8, y: u8, z: u8 })).assign({ x: 1, y: 2 });
   * place.read("y"); // => 2
   */
  assign<S extends Of<T>, T extends Layout, const F>(
    this: Self<S, T>,
    fields: FieldsArgument<T, F>,
  ): AfterAssign<S, T, F>;

  /**
   * Writes each element `i` of an array as `produce(i)`, in order, and returns the place as an `Init`. After an error,
   * the elements that this call wrote are unwritten.
   *
   * @throws A `MemoryError`: `invalid-value` if a result does not fit. An error from `produce` passes through.
   * @example
   * uninit(array(u8, 3)).fill((index) => index * 2).read(); // => [ 0, 2, 4 ]
   */
  fill<T extends Layout, const V = never>(this: Of<T>, produce: OrUnfinishedPath<T, V, Producer<T>>): Init<T>;
  /**
   * Writes each element `i` of the array at a path as `produce(i)`, and returns the place with a type that knows of it.
   *
   * @throws A `MemoryError`: `invalid-value` if a result does not fit. An error from `produce` passes through.
   * @example
   * uninit(struct({ ids: array(u8, 2) })).fill("ids", () => 7).read(); // => { ids: [ 7, 7 ] }
   */
  fill<S extends Of<T>, T extends Layout, K extends Key>(
    this: Self<S, T>,
    path: PathArgument<T, K>,
    produce: Producer<PartAt<T, K>>,
  ): AfterWrite<S, T, K>;
  /**
   * Writes the elements from `start` to before `end` as `produce(i)`. The returned type knows of them only if both
   * bounds are literals.
   *
   * @throws A `MemoryError`: `out-of-bounds` for bounds outside the array, or `invalid-value` if a result does not fit.
   * @example
   * uninit(array(u8, 100)).fill(0, 50, (index) => index).read(49); // => 49
   */
  fill<S extends Of<T>, T extends Layout, Start extends Integral, End extends Integral>(
    this: Self<S, T>,
    start: BoundArgument<T, Start>,
    end: BoundArgument<T, End, Start>,
    produce: Producer<T>,
  ): AfterFill<S, T, Start, End>;
  /**
   * Writes the elements from `start` to before `end` of the array at a path as `produce(i)`. The returned type knows of
   * them only if the path and both bounds are literals.
   *
   * @throws A `MemoryError`: `out-of-bounds` for bounds outside the array, or `invalid-value` if a result does not fit.
   * @example
   * uninit(struct({ ids: array(u8, 8) })).fill("ids", 0, 2, () => 7).read("ids.1"); // => 7
   */
  fill<S extends Of<T>, T extends Layout, K extends Key, Start extends Integral, End extends Integral>(
    this: Self<S, T>,
    path: PathArgument<T, K>,
    start: BoundArgument<PartAt<T, K>, Start>,
    end: BoundArgument<PartAt<T, K>, End, Start>,
    produce: Producer<PartAt<T, K>>,
  ): AfterFill<S, T, Start, End, K>;

  /**
   * Gives a copy of the value at a path. It compiles only if that part is written. Boxed values stay in the place.
   *
   * An error such as `"unwritten: y"` names what is missing. Write it with the statement `write(place, "y", …)`, or
   * read from the place that the last `place.write(…)` returned.
   *
   * @throws A `MemoryError`: `uninit-read` if the part was un-written through another handle, or `invalid-value` if its
   * bytes are no value.
   * @example
   * const half = uninit(struct({ x: u8, y: u8 })).write("x", 1);
   * half.read("x"); // => 1
   * half.read("y"); // compile error: unwritten: y
   */
  read<S extends Of<T>, T extends Layout, K extends Key = never>(
    this: ProvableAt<S, T, K>,
    path: SlotArgument<T, K>,
    ...proof: ProofAt<S, T, K>
  ): ValueAt<T, K>;
  /**
   * Gives a copy of the whole value. It compiles only if everything is written. Boxed values stay in the place.
   *
   * An error such as `"unwritten: y"` names what is missing. Write it with the statement `write(place, "y", …)`, or
   * read from the place that the last `place.write(…)` returned.
   *
   * @throws A `MemoryError`: `uninit-read` if a part was un-written through another handle, or `invalid-value` if the
   * bytes are no value.
   * @example
   * init(struct({ x: u8, y: u8 }), { x: 1, y: 2 }).read(); // => { x: 1, y: 2 }
   */
  read<S extends Of<T>, T extends Layout, Extra extends unknown[]>(
    this: Provable<S, T>,
    ...proof: ShortProof<S, Extra>
  ): Value<T>;

  /**
   * Gives the whole value, and moves its boxed parts out. It takes no argument, and compiles only if everything is
   * written.
   *
   * An error such as `"unwritten: y"` names what is missing. Write it with the statement `write(place, "y", …)`, or
   * call this on the place that the last `place.write(…)` returned.
   *
   * @throws A `MemoryError`: `use-after-move` if a boxed value is already gone, or `uninit-read` if a part was
   * un-written through another handle.
   * @example
   * const half = uninit(struct({ x: u8, y: u8 })).write("x", 1);
   * half.assumeInit(); // compile error: unwritten: y
   * half.write("y", 2).assumeInit(); // => { x: 1, y: 2 }
   */
  assumeInit<S extends Of<T>, T extends Layout>(this: Provable<S, T>, ...proof: Proof<S>): Value<T>;

  // No predicate, which would leave the `else` of an `Init` that was since dropped with the type `never`.
  /**
   * Tests at run time whether everything is still written and valid.
   *
   * @throws A `MemoryError`: `use-after-free` if the memory is gone.
   * @example
   * const place = init(u8, 1);
   * place.drop();
   * place.isInit(); // => false
   */
  isInit(this: Pick<Init<Layout>, typeof written>): boolean;
  /**
   * Tests at run time whether everything is written and valid, and narrows the place to `Init` if so. Use it after
   * writes that the compiler cannot follow, such as those in a loop.
   *
   * @throws A `MemoryError`: `use-after-free` if the memory is gone.
   * @example
   * const place = uninit(array(u8, 2));
   * for (let index = 0; index < 2; index++) place.write(index, 7);
   * place.isInit() && place.read(); // => [ 7, 7 ]
   */
  isInit<T extends Layout>(this: Of<T>): this is Init<T>;
  /**
   * Tests at run time whether everything is written and valid, for a place that has one of several layouts.
   *
   * @throws A `MemoryError`: `use-after-free` if the memory is gone.
   * @example
   * [uninit(u8), uninit(bool)].map((place) => place.isInit()); // => [ false, false ]
   */
  isInit<S extends Of<Layout>>(this: S): this is Init<LayoutOf<S>>;

  /**
   * `assumeInit` for a place that the compiler does not know to be written. The run time still checks.
   *
   * @throws A `MemoryError`: `uninit-read` if a part is unwritten, `invalid-value` if the bytes are no value, or
   * `use-after-move` if a boxed value is gone.
   * @example
   * const place = uninit(array(u8, 2));
   * for (let index = 0; index < 2; index++) place.write(index, 7);
   * place.unsafeAssumeInit(); // => [ 7, 7 ]
   */
  unsafeAssumeInit<T extends Layout>(this: Of<T>): Value<T>;

  /**
   * `read` for a place that the compiler does not know to be written. The run time still checks.
   *
   * @throws A `MemoryError`: `uninit-read` if a part is unwritten, or `invalid-value` if the bytes are no value.
   * @example
   * uninit(u8).unsafeRead(); // throws uninit-read
   */
  unsafeRead<T extends Layout>(this: Of<T>): Value<T>;
  /**
   * `read` for a part that the compiler does not know to be written, such as a field of a union. The run time still
   * checks.
   *
   * @throws A `MemoryError`: `uninit-read` if the part is unwritten, `invalid-value` if its bytes are no value, or
   * `out-of-bounds` for an unknown path.
   * @example
   * init(union({ bits: u32, float: f32 }), { float: 1 }).unsafeRead("bits"); // => 1065353216
   */
  unsafeRead<T extends Layout, K extends Key>(this: Of<T>, path: SlotArgument<T, K>): ValueAt<T, K>;

  /**
   * Gives a place for one part, over the same bytes. A write through it changes this place's bytes, but not this
   * place's type.
   *
   * @throws A `MemoryError`: `out-of-bounds` for an unknown path.
   * @example
   * const points = zeroed(array(struct({ x: u8, y: u8 }), 2));
   * points.at(1).write("x", 5);
   * points.read("1.x"); // => 5
   */
  at<S extends Of<T>, T extends Layout, K extends Key>(
    this: OutsideUnions<S, T, K>,
    path: PathArgument<T, K>,
    ...proof: PathProof<T, K>
  ): PlaceAt<S, T, K>;

  /**
   * Gives a place for each element of an array, over the same bytes.
   *
   * @throws A `MemoryError`: `limit` for more than 2²³ elements.
   * @example
   * zeroed(array(u8, 2)).transpose().map((element) => element.read()); // => [ 0, 0 ]
   */
  transpose<S extends Of<T>, T extends Layout>(this: ThisOf<S, T, IfArray<T, S>>): PlaceAt<S, T, number>[];

  /**
   * Moves a written part out. It gives the value, and the place with that part unwritten. Use that place from then on.
   *
   * @throws A `MemoryError`: `uninit-read` or `use-after-move` if the part was already taken, or `out-of-bounds` for an
   * unknown path.
   * @example
   * const [x, rest] = init(struct({ x: u8, y: u8 }), { x: 1, y: 2 }).take("x");
   * x; // => 1
   * rest.read("x"); // compile error: unwritten: x
   */
  take<S extends Of<T>, T extends Layout, K extends Key>(
    this: ProvableAt<S, T, K>,
    path: PathArgument<T, K>,
    ...proof: ProofAt<S, T, K>
  ): [value: ValueAt<T, K>, place: AfterTake<S, T, K>];

  /**
   * Writes over a written part, and gives its old value. Unlike `write`, it may replace a boxed value, which then is
   * yours.
   *
   * @throws A `MemoryError`: `invalid-value` if the value does not fit. The old value then stays.
   * @example
   * init(struct({ x: u8 }), { x: 1 }).replace("x", 2); // => 1
   */
  replace<S extends Of<T>, T extends Layout, K extends Key, const V>(
    this: ProvableAt<S, T, K>,
    path: SlotArgument<T, K>,
    value: ValueArgument<PartAt<T, K>, V>,
    ...proof: ProofAt<S, T, K>
  ): ValueAt<T, K>;

  /**
   * Replaces each element `i` of the written array at a path with `update(value, i)`, and returns the place.
   *
   * @throws A `MemoryError`: `invalid-value` if a result does not fit. That element and the later ones keep their
   * values, as they do if `update` throws.
   * @example
   * zeroed(struct({ ids: array(u8, 2) })).updateEach("ids", (id) => id + 1).read(); // => { ids: [ 1, 1 ] }
   */
  updateEach<S extends Of<T>, T extends Layout, K extends Key>(
    this: ProvableAt<S, T, K>,
    path: PathArgument<T, K> | UnfinishedUpdater<T, K>,
    update: Unboxed<PartAt<T, K>, Updater<PartAt<T, K>>>,
    ...proof: ProofAt<S, T, K>
  ): S;
  /**
   * Replaces each element `i` of a written array with `update(value, i)`, and returns the place. `value` is a copy,
   * which `update` may change and return. The array may hold no boxed value.
   *
   * @throws A `MemoryError`: `invalid-value` if a result does not fit. That element and the later ones keep their
   * values, as they do if `update` throws.
   * @example
   * init(array(u8, 2), [1, 2]).updateEach((value) => value * 10).read(); // => [ 10, 20 ]
   */
  updateEach<S extends Of<T>, T extends Layout, Extra extends unknown[]>(
    this: Provable<S, T>,
    update: Unboxed<T, Updater<T>>,
    ...proof: ShortProof<S, Extra>
  ): S;

  /**
   * Makes everything unwritten, and runs the `drop` hook of each boxed value, in order. It frees no memory. `using`
   * calls it.
   *
   * @throws What a hook throws, after all hooks have run. Several errors come as an `AggregateError`.
   * @example
   * const closed: string[] = [];
   * init(boxed<string>({ drop: (name) => closed.push(name) }), "log.txt").drop();
   * closed; // => [ 'log.txt' ]
   */
  drop<S extends Of<Layout>>(this: S): Uninit<LayoutOf<S>>;

  /**
   * Gives the bytes, without a copy. It compiles only if everything is written. Padding is zeroed first.
   *
   * @throws A `MemoryError`: `uninit-read` if a part was un-written through another handle, or `use-after-free` if the
   * memory is gone.
   * @example
   * init(struct({ a: u8, b: u16 }), { a: 1, b: 2 }).bytes(); // => Uint8Array(4) [ 1, 0, 2, 0 ]
   */
  bytes<S extends Of<Layout>>(this: Exposable<S>, ...proof: Proof<S>): Uint8Array;

  /**
   * Gives a typed array over the bytes, without a copy. The layout must be an array, a struct or a tuple that is made
   * of one number type.
   *
   * @throws A `MemoryError`: `invalid-layout` if the layout has padding, or `misaligned` if the real address does not
   * suit the typed array.
   * @example
   * init(struct({ x: f32, y: f32 }), { x: 1, y: 2 }).view(); // => Float32Array(2) [ 1, 2 ]
   */
  view<S extends Of<T>, T extends Layout>(this: ThisOf<S, T, IfViewable<T, Whole<S>>>, ...proof: Proof<S>): ViewOf<T>;

  // The initializer's signature is written out under a type parameter, which gives each call a
  // fresh `Id`. As `Initializer<T>`, nested calls would share one and accept each other's proofs.
  /**
   * Lets a function write the place, and returns the place as an `Init`. The function must return what `slot.write(…)`
   * gave it, which proves the write. After an error, what it wrote is unwritten again.
   *
   * @throws A `MemoryError`: `foreign-proof` if the function returns anything else. An error from the function passes
   * through.
   * @example
   * uninit(u32).initWith((slot) => slot.write(42)).read(); // => 42
   */
  initWith<T extends Layout, F extends <Id extends symbol>(slot: Uninitialized<Id, T>) => DidInit<Id, T>>(
    this: Of<T>,
    initializer: F,
  ): Init<T>;
  /**
   * Lets a function write one part, and returns the place with a type that knows of it. The function must return what
   * `slot.write(…)` gave it, which proves the write.
   *
   * @throws A `MemoryError`: `foreign-proof` if the function returns anything else. An error from the function passes
   * through.
   * @example
   * uninit(struct({ id: u32 })).initWith("id", (slot) => slot.write(42)).read(); // => { id: 42 }
   */
  initWith<
    S extends Of<T>,
    T extends Layout,
    K extends Key,
    F extends <Id extends symbol>(slot: Uninitialized<Id, PartAt<T, K>>) => DidInit<Id, PartAt<T, K>>,
  >(this: Self<S, T>, path: PathArgument<T, K>, initializer: F): AfterWrite<S, T, K>;

  /**
   * Lends the place to code that will write it. Unlike `initWith`, the loan may last across an `await`. The key is a
   * `const KEY = Symbol()` of your own, which ties the proof to this loan.
   *
   * @throws A `MemoryError`: `invalid-value` if the key is no symbol.
   * @example
   * const KEY = Symbol();
   * using loan = uninit(u32).lend(KEY);
   * const proof = loan.slot.write(await Promise.resolve(42));
   * loan.redeem(proof).read(); // => 42
   */
  lend<T extends Layout, Id extends symbol = Example["key"]>(this: Of<T>, key: UniqueKey<Id>): Loan<Id, T, Init<T>>;
  /**
   * Lends one part to code that will write it. The key is a `const KEY = Symbol()` of your own, which ties the proof to
   * this loan.
   *
   * @throws A `MemoryError`: `invalid-value` if the key is no symbol, or `out-of-bounds` for an unknown path.
   * @example
   * const KEY = Symbol();
   * using loan = uninit(struct({ id: u32 })).lend(KEY, "id");
   * loan.redeem(loan.slot.write(42)).read(); // => { id: 42 }
   */
  lend<S extends Of<T>, T extends Layout, Id extends symbol, K extends Key>(
    this: Self<S, T>,
    key: UniqueKey<Id>,
    path: PathArgument<T, K>,
  ): Loan<Id, PartAt<T, K>, AfterWrite<S, T, K>>;
}

/**
 * A place, which is a typed handle on bytes, in which nothing is known to be written. Every place is assignable to it.
 *
 * @example
 * const reset = (place: Uninit<typeof u8>) => place.write(0);
 * reset(uninit(u8)).read(); // => 0
 */
export interface Uninit<T extends Layout> extends Place, Of<T>, Disposer {
  readonly [unwritten]: Report<Of<T> & Holds<never>>;
  readonly [state]: Carrier<never>;
  readonly [written]: Written<never>;
}

/**
 * A place in which the parts in `Idx` are written. `Idx` is a union of paths such as `"head.len"`, indices, and ranges
 * such as `"0..500"`. `PartialInit` is the same type.
 *
 * @example
 * const Point = struct({ x: u8, y: u8 });
 * const finish = (point: Partial<typeof Point, "x">) => point.write("y", 0);
 * finish(uninit(Point).write("x", 1)).read(); // => { x: 1, y: 0 }
 */
export interface Partial<T extends Layout, Idx extends Key> extends Place, Of<T>, Disposer {
  readonly [unwritten]: Report<Of<T> & Holds<Idx>>;
  readonly [state]: Carrier<Idx, T>;
  readonly [written]: Written<Claims<T, Idx>>;
}

/**
 * A place in which everything is written. If another place is refused as one, the error lists what is `unwritten` in
 * its third line.
 *
 * @example
 * const Point = struct({ x: u8, y: u8 });
 * const send = (point: Init<typeof Point>) => point.bytes();
 * send(uninit(Point).write("x", 1)); // compile error: Init<
 */
export interface Init<T extends Layout> extends Place, Of<T>, Disposer {
  readonly [unwritten]: NoneUnwritten;
  readonly [state]: Carrier<Key>;
  readonly [written]: Written<unknown>;
}

export type Values<Places extends readonly Init<Layout>[]> = {
  -readonly [K in keyof Places]: Value<LayoutOf<Places[K]>>;
};
