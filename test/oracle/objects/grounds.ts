// ledger.c as a library of each host.
import koffi from "koffi";
import { type Abi, u32, unit, wasm32, x86_64 } from "maybe-uninit";
import { func, nativeLibrary, wasmLibrary } from "maybe-uninit/ffi";

export interface Ground {
  lib;
  abi: Abi;
  /** Lets the pending call with a ticket go on. */
  openGate: (ticket: number) => void;
}

export function nativeGround(file: string): Ground {
  const lib = nativeLibrary(koffi, file);
  return { lib, abi: x86_64, openGate: lib.bind({ open_gate: func([u32], unit) }).open_gate };
}

/** Here a call waits in JavaScript, as an export that gives a promise. */
export function wasmGround(exports): Ground {
  const gates = new Map<number, () => void>();
  const later = ["use", "take", "make", "make_out", "construct"].map((name) => [
    `${name}_later`,
    (...args) => {
      const ticket = new DataView(exports.memory.buffer).getUint32(args[2], true);
      return new Promise<void>((resolve) => gates.set(ticket, resolve)).then(() => exports[name](...args));
    },
  ]);
  return {
    lib: wasmLibrary(
      { ...exports, ...Object.fromEntries(later) },
      { alloc: exports.counted_alloc, free: exports.counted_free },
    ),
    abi: wasm32,
    openGate: (ticket) => gates.get(ticket)(),
  };
}
