import type { PlainName } from "../layouts/handle.js";
import type { Layout, shape, Slot } from "../layouts/layout.js";
import type { Callback } from "./library.js";
import type { Signature } from "./signature.js";

/** An ABI, as far as it says what an address is. */
export interface AbiOfPointers<Address> {
  readonly ptr: Layout<Address>;
}

/** The type of `functionPointer(abi, F)`. `Address` is `number` on a 32-bit ABI, and `bigint` on a 64-bit one. */
export interface FunctionPointer<
  in out F extends Signature,
  Address extends number | bigint = number | bigint,
> extends Layout {
  readonly [shape]: Slot<"functionPointer" | PlainName<Address>, Address, Callback<F> | Address | null, "write">;
}
