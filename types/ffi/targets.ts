// The types that a generated module needs in order to know its target, or to serve several.
import type { Handle } from "../layouts/handle.js";
import type { Input, Layout, shape, Slot, Traits, Value } from "../layouts/layout.js";
import type { AddressName, NameOf, Scalar } from "../layouts/scalars.js";
import type { VoidPointer } from "../layouts/void-pointer.js";
import type { FunctionPointer } from "./function-pointer.js";

/** What C's types are like on one target, as far as that differs among targets. Sizes count bytes. */
export interface TargetFacts {
  /** The size of `size_t`, and of an address. */
  readonly size_t?: number;
  /** The size of `long`. */
  readonly long?: number;
  /** The size of `wchar_t`. */
  readonly wchar_t?: number;
  /** The size of `long double`. */
  readonly longDouble?: number;
  /** The alignment of a 64-bit number in a struct. */
  readonly align64?: number;
  /** Whose rules place the bit-fields. */
  readonly bitFields?: "System V" | "Microsoft";
}

/**
 * The type of `widened(…)`, whatever its width. `T` is the layout where it has 64 bits, and an integer's sign is
 * left out, since that too differs among targets. It lacks that integer's name, so that no typed array of one width passes.
 */
export interface Widened<out T extends Layout = Scalar<"i64">> extends Layout {
  readonly [shape]: Slot<
    [Extract<NameOf<T>, AddressName>] extends [never] ? "widened" : Extract<NameOf<T>, AddressName>,
    Value<T>,
    Input<T> | number,
    Traits<T>
  >;
}

/** What `widened` takes. */
export type Widenable = Layout<number | bigint>;

/** A handle, a `void *` or a function pointer of a 64-bit ABI, by its name. A plain `u64` would pass for each of them. */
interface Addresses<T> {
  handle: T extends Handle<infer Name, number> | Handle<infer Name, bigint> ? Handle<Name, bigint> : never;
  voidPointer: T extends VoidPointer<number, infer Room> | VoidPointer<bigint, infer Room>
    ? VoidPointer<bigint, Room>
    : never;
  functionPointer: T extends FunctionPointer<infer F, number> | FunctionPointer<infer F, bigint>
    ? FunctionPointer<F, bigint>
    : never;
}

/** An address gives that of a 64-bit ABI, and an integer gives `Scalar<"i64">`. */
export type With64Bits<T extends Layout> = [NameOf<T> & AddressName] extends [never]
  ? Scalar<"i64">
  : Addresses<T>[NameOf<T> & AddressName];
