import type { ElementOf, KeysOf, KindOf, RequiredOf } from "../layouts/anatomy.js";
import type { Disposer } from "./disposer.js";
import type { IfGeneric, Staged, Surely } from "../arithmetic/generic.js";
import type { IfArray, ValueArgument } from "../calculus/inputs.js";
import type { Layout, Value } from "../layouts/layout.js";
import type { NotAStruct, NotUniqueSymbol, OtherLoan, Unwritten } from "../calculus/messages.js";
import type { OrElse } from "../arithmetic/sets.js";
import type { RequiredNames, StrayFields } from "../calculus/fields.js";
import type { Needed } from "../calculus/needs.js";
import type { Key } from "../calculus/paths.js";
import type { Part } from "../calculus/parts.js";

declare const lent: unique symbol;
declare const proved: unique symbol;
declare const unseen: unique symbol;

/** The compiler checks a call once before it looks at callbacks, with nothing inferred. This is `F` in that pass. */
type Unseen<T extends Layout> = { readonly [K in KeysOf<T>]?: Initializer<Part<T, K>> } & { readonly [unseen]?: never };

/** The fields that surely have an initializer: `{ x: f; y: g | undefined }` → `"x"`. */
type Given<F, K = RequiredNames<F>> = K extends keyof F & Key
  ? Surely<K, F[K], object> extends true
    ? `${K}`
    : never
  : never;

type Uncovered<T extends Layout, F> =
  KindOf<T> extends "struct"
    ? F extends unknown
      ? Surely<T, RequiredOf<T>, Given<F>> extends true
        ? F extends readonly unknown[]
          ? never
          : StrayFields<T, F>
        : Unwritten<`.${Exclude<Needed<T>, Given<F>>}`>
      : never
    : NotAStruct;

/** Checked on `this`, since a stricter type for the argument would cost its callbacks their context. */
type CoveredBy<T extends Layout, F> = typeof unseen extends (symbol extends keyof F ? never : keyof F)
  ? unknown
  : Staged<Uncovered<T, F>, OrElse<Uncovered<T, F>, unknown>, never>;

/**
 * A slot that was lent to be written. Writing it, once, is the only way to get the `DidInit` that its lender asks for.
 */
export declare abstract class Uninitialized<in out Id extends symbol, in out T extends Layout> {
  // A private member, so that a spread is no token.
  private readonly slot: never;
  readonly [lent]: (id: Id) => Id;

  /**
   * Writes the whole value, and gives the proof to return to the lender.
   *
   * @throws A `MemoryError`: `invalid-value` if the value does not fit, or `use-after-move` if the slot was already
   * written or the loan has ended.
   * @example
   * uninit(u8).initWith((slot) => slot.write(1)).read(); // => 1
   */
  write<const V>(value: ValueArgument<T, V>): DidInit<Id, T>;

  // As in `initWith`, each signature is written out under a type parameter to get a fresh `Id`.
  /**
   * Writes a struct by calling one initializer for each field, in the layout's order. A field that needs no write may
   * be left out.
   *
   * @throws A `MemoryError`: `foreign-proof` if an initializer returns anything but its own slot's proof, or
   * `use-after-move` if the slot was already used.
   * @example
   * const Point = struct({ x: u8, y: u8 });
   * const point = uninit(Point).initWith((slot) => slot.fields({ x: (x) => x.write(1), y: (y) => y.write(2) }));
   * point.read(); // => { x: 1, y: 2 }
   */
  fields<
    F extends {
      readonly [K in KeysOf<T>]?: <FieldId extends symbol>(
        slot: Uninitialized<FieldId, Part<T, K>>,
      ) => DidInit<FieldId, Part<T, K>>;
    } = Unseen<T>,
  >(this: CoveredBy<T, F>, initializers: F): DidInit<Id, T>;

  /**
   * Writes an array by calling the initializer for each element, in order.
   *
   * @throws A `MemoryError`: `foreign-proof` if the initializer returns anything but its own slot's proof, or
   * `use-after-move` if the slot was already used.
   * @example
   * uninit(array(u8, 2)).initWith((slot) => slot.elements((cell, index) => cell.write(index))).read(); // => [ 0, 1 ]
   */
  elements<
    F extends <ElementId extends symbol>(
      slot: Uninitialized<ElementId, ElementOf<T>>,
      index: number,
    ) => DidInit<ElementId, ElementOf<T>>,
  >(this: IfArray<T, unknown>, initializer: F): DidInit<Id, T>;
}

/** The proof that the slot lent as `Uninitialized<Id, T>` was written. */
export declare abstract class DidInit<in out Id extends symbol, in out T extends Layout> {
  // A private member, so that a spread is no proof. Its name is the advice in that error.
  private readonly "what slot.write() returns; for a promise, use lend": never;
  readonly [proved]: (id: Id) => Id;

  /**
   * Gives the value that was written.
   *
   * @throws A `MemoryError`: `use-after-move` once the loan has ended.
   * @example
   * const KEY = Symbol();
   * using loan = uninit(u8).lend(KEY);
   * loan.slot.write(1).read(); // => 1
   */
  read(): Value<T>;
}

/**
 * A function that writes any slot of the layout `T`, and returns the proof that it did.
 *
 * @example
 * const answer: Initializer<typeof u8> = (slot) => slot.write(42);
 * uninit(u8).initWith(answer).read(); // => 42
 */
export type Initializer<T extends Layout> = <Id extends symbol>(slot: Uninitialized<Id, T>) => DidInit<Id, T>;

/** Two keys both print as `unique symbol`, which makes the compiler's own message a wall of file paths. */
type ProofOf<Id extends symbol, Given extends symbol, T extends Layout> = [
  ([Id, Given] extends [Given, Id] ? DidInit<Given, T> : OtherLoan) | IfGeneric<Id, DidInit<Id, T>>,
][0];

/** A slot on loan, from `place.lend`. If the loan ends without `redeem`, what was written is dropped. */
export interface Loan<Id extends symbol, T extends Layout, Next> extends Disposer {
  /** The slot to write. Its `write` gives the proof that `redeem` takes. */
  readonly slot: Uninitialized<Id, T>;
  /**
   * Ends the loan with the proof from `slot`, and returns the place with a type that knows of the write.
   *
   * @throws A `MemoryError`: `foreign-proof` for any other proof, or `use-after-move` if the loan has ended.
   * @example
   * const KEY = Symbol();
   * const loan = uninit(u8).lend(KEY);
   * loan.redeem(loan.slot.write(1)).read(); // => 1
   */
  readonly redeem: <Given extends symbol = Id>(proof: ProofOf<Id, Given, T>) => Next;
  /**
   * Ends the loan if it is still open, and drops what was written. `using` calls it.
   *
   * @throws What the `drop` hook of a boxed value throws.
   * @example
   * const KEY = Symbol();
   * const loan = uninit(u8).lend(KEY);
   * loan.drop();
   * loan.slot.write(1); // throws use-after-move
   */
  readonly drop: () => void;
}

/** Every symbol is a `symbol`, so that type would let any proof redeem any loan. */
export type UniqueKey<Id extends symbol> = symbol extends Id ? NotUniqueSymbol : Id;
