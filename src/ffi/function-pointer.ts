import type { AbiOfPointers, FunctionPointer } from "../../types/ffi/function-pointer.js";
import type { Signature } from "../../types/ffi/signature.js";
import { anyCodecOf, functionPointerLayout, invalidLayout, isRecord } from "../internals.js";
import { LastingCallback } from "./callbacks.js";
import { funcSpecOf } from "./declaration.js";

/**
 * The layout of a function pointer in a struct. A write takes a `lib.callback` of that signature, an address or `null`. It
 * reads as the address, and has the bytes of `abi.ptr`. Pass `() => F` for a signature that is declared later.
 *
 * @throws A `MemoryError`: `invalid-layout` for anything but an ABI and a signature.
 * @example
 * const OnSignal = func([i32], unit);
 * const Action = struct({ handler: functionPointer(x86_64, OnSignal) });
 * using handler = nativeLibrary(koffi, null).callback(OnSignal, () => {});
 * init(Action, { handler }).read("handler") === handler.address; // => true
 */
export function functionPointer<Address extends number | bigint, F extends Signature>(
  abi: AbiOfPointers<Address>,
  signature: F | (() => F),
): FunctionPointer<F, Address>;
export function functionPointer(abi: unknown, signature: unknown): unknown {
  if (!isRecord(abi) || !abi.ptr) throw invalidLayout("an ABI, such as x86_64", abi, "abi");
  let spec = typeof signature === "function" ? undefined : funcSpecOf(signature, "signature");
  return functionPointerLayout(anyCodecOf(abi.ptr, "abi"), (value) =>
    LastingCallback.codeOf(value, () => (spec ??= funcSpecOf((signature as () => unknown)(), "signature"))),
  );
}
