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

/** A lent slot. Writing it, once, is the only way to get a `DidInit` with its `Id`. */
export declare abstract class Uninitialized<in out Id extends symbol, in out T extends Layout> {
  // A private member, so that a spread is no token.
  private readonly slot: never;
  readonly [lent]: (id: Id) => Id;

  /** Writes the whole value. */
  write<const V>(value: ValueArgument<T, V>): DidInit<Id, T>;

  // As in `initWith`, each signature is written out under a type parameter to get a fresh `Id`.
  /** Writes a struct from one initializer for each field that needs a write, in the fields' order. */
  fields<
    F extends {
      readonly [K in KeysOf<T>]?: <FieldId extends symbol>(
        slot: Uninitialized<FieldId, Part<T, K>>,
      ) => DidInit<FieldId, Part<T, K>>;
    } = Unseen<T>,
  >(this: CoveredBy<T, F>, initializers: F): DidInit<Id, T>;

  /** Writes an array by calling one initializer for each element, ascending. */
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

  /** The value that was written, for as long as the loan lasts. */
  read(): Value<T>;
}

/** A function that can write any slot of the layout `T`, and proves that it did. */
export type Initializer<T extends Layout> = <Id extends symbol>(slot: Uninitialized<Id, T>) => DidInit<Id, T>;

/** Two keys both print as `unique symbol`, which makes the compiler's own message a wall of file paths. */
type ProofOf<Id extends symbol, Given extends symbol, T extends Layout> = [
  ([Id, Given] extends [Given, Id] ? DidInit<Given, T> : OtherLoan) | IfGeneric<Id, DidInit<Id, T>>,
][0];

/** A slot on loan. Ending the loan unredeemed drops what was written. */
export interface Loan<Id extends symbol, T extends Layout, Next> extends Disposer {
  readonly slot: Uninitialized<Id, T>;
  /** Ends the loan with the proof from `slot`, and gives the place in its next state. */
  readonly redeem: <Given extends symbol = Id>(proof: ProofOf<Id, Given, T>) => Next;
  /** Ends the loan if it is still open. `using` calls it. */
  readonly drop: () => void;
}

/** Every symbol is a `symbol`, so that type would let any proof redeem any loan. */
export type UniqueKey<Id extends symbol> = symbol extends Id ? NotUniqueSymbol : Id;
