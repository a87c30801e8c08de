import type { Layout, shape, Slot } from "./layout.js";

declare const pointsTo: unique symbol;

/** The address that a handle reads as. The brand is optional, so that a plain address passes for any handle. */
export type HandleValue<Name extends string, Address extends number | bigint = number | bigint> = Address & {
  readonly [pointsTo]?: Name;
};

/** The name of `abi.ptr`. With it among a shape's names, a place of that plain address passes for one of the shape. */
export type PlainName<Address> = Address extends bigint ? "u64" : "u32";

/** The type of `abi.handle(Name)`. `Address` is `number` on a 32-bit ABI, and `bigint` on a 64-bit one. */
export interface Handle<Name extends string, Address extends number | bigint = number | bigint> extends Layout {
  readonly [shape]: Slot<
    "handle" | PlainName<Address>,
    HandleValue<Name, Address>,
    HandleValue<Name, Address> | null,
    "write"
  >;
}
