import type { Init, Uninit } from "../api/place.js";
import type { Ptr } from "../api/raw.js";
import type { PlainName } from "./handle.js";
import type { Layout, shape, Slot } from "./layout.js";

/** A `Ptr` to any layout. `Ptr<Layout>` would take no other, since a `Ptr` both reads and writes its layout. */
export type AnyPtr = Pick<Ptr<Layout>, "address" | "cast" | "dropInPlace">;

/** One that may or may not be room takes only what is written. */
type VoidTarget<Room extends boolean> = false extends Room ? Init<Layout> : Uninit<Layout>;

/** The type of `abi.voidPointer({ room: Room })`. `Address` is `number` on a 32-bit ABI, and `bigint` on a 64-bit one. */
export interface VoidPointer<
  Address extends number | bigint = number | bigint,
  in out Room extends boolean = false,
> extends Layout {
  readonly [shape]: Slot<
    "voidPointer" | PlainName<Address>,
    Address,
    VoidTarget<Room> | AnyPtr | Address | null,
    "write" | "checked"
  >;
}

/** Over a shape, since that of a `void *` has a second name. */
export type IsVoidPointer<S> = S extends { readonly name: infer Name }
  ? "voidPointer" extends Name
    ? true
    : false
  : false;

/** Over a shape: a pointer of either kind. */
export type IsPointer<S> = S extends { readonly name: "pointer" } ? true : IsVoidPointer<S>;

/** The options of `abi.voidPointer`. */
export interface VoidPointerOptions<Room extends boolean = boolean> {
  /** The field of the same struct, or the parameter of the same function, that says how many bytes the target has. */
  readonly count?: string;
  /** C writes to the target and does not read it, so the place may be in any state. */
  readonly room?: Room;
}

/** A caller may state `Room` as `true`, and the option then has to be there. */
export type VoidPointerArguments<Room extends boolean> = false extends Room
  ? [options?: VoidPointerOptions<Room>]
  : [options: VoidPointerOptions<Room> & { readonly room: true }];
