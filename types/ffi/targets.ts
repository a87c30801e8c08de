// The types that a generated module needs in order to know its target, or to serve several.
import type { Handle } from "../layouts/handle.js";
import type { Input, Layout, shape, Slot, Traits, Value } from "../layouts/layout.js";
import type { AddressName, NameOf, Scalar } from "../layouts/scalars.js";
import type { VoidPointer } from "../layouts/void-pointer.js";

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
 * The type of `widened(…)`, whatever its width. `T` is the layout where it has 64 bits. It lacks the name of that integer, so
 * that no typed array and no place of one width passes for it.
 */
export interface Widened<out T extends Layout> extends Layout {
  readonly [shape]: Slot<
    [Extract<NameOf<T>, AddressName>] extends [never] ? `widened(${NameOf<T>})` : Extract<NameOf<T>, AddressName>,
    Value<T>,
    Input<T> | number,
    Traits<T>
  >;
}

/** What `widened` takes. */
export type Widenable = Layout<number | bigint>;

/** `Scalar<"u32">` gives `Scalar<"u64">`, and a handle or a `void *` gives that of a 64-bit ABI. */
export type With64Bits<T extends Layout> =
  T extends Scalar<"i8" | "i16" | "i32" | "i64">
    ? Scalar<"i64">
    : T extends Handle<infer Name, number> | Handle<infer Name, bigint>
      ? "handle" extends NameOf<T>
        ? Handle<Name, bigint>
        : never
      : T extends VoidPointer<number, infer Room> | VoidPointer<bigint, infer Room>
        ? VoidPointer<bigint, Room>
        : Scalar<"u64">;
