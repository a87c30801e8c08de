import type { Address, LibraryMemory } from "../internals.js";
import type { MachineSignature, RawFunction } from "./machine.js";
import type { PendingCall } from "./pending.js";
import type { Trampoline } from "./trampolines.js";

/** A symbol, or what `functionAt` gave. */
export type Callee = string | Address | RawFunction;

/** All that differs between native code and WebAssembly. Each `path` is for errors. */
export interface Host {
  /** Its triple. */
  readonly target: string;
  readonly pointerSize: number;
  /** Whether a user sees its addresses as `bigint`. */
  readonly wide: boolean;
  /** Whether it takes a safe `number` for a 64-bit integer. */
  readonly widensNumbers: boolean;
  /** Whether C has a memory apart. It then reaches only the typed arrays that view that memory, and those outlive their views. */
  readonly hasOwnMemory: boolean;
  /** The same for all hosts whose function pointers are interchangeable. */
  codeSpace(): object;
  /** The same for all hosts in which an address means the same object. */
  objectSpace(): object;
  /** What C left in `errno`, where that can be told. */
  readonly errno: () => number | undefined;
  /** Asked for at need, since a module that takes only numbers may have none. */
  memory(): LibraryMemory;
  /** Where a typed array's bytes are for C, unless it needs a copy. */
  addressOf(view: ArrayBufferView): Address | undefined;
  /** The UTF-8 text at an address, if that is quick to be sure of. */
  quickTextAt(address: Address): string | undefined;
  /** Looks a function up, and refuses a signature that it cannot pass. */
  link(callee: Callee, signature: MachineSignature, path: string): RawFunction;
  /** The same for a call that waits. What it gives must take the call's `arguments`, and see that it finishes or fails. */
  linkAsync(symbol: string, signature: MachineSignature, path: string): (call: PendingCall) => void;
  /** The function that a pointer leads to. It is the same value for as long as that is the same function. */
  functionAt(address: Address, path: string): Callee;
  /** The address of a variable or a function. */
  symbol(name: string): Address | undefined;
  /** Gives the way to get function pointers of a signature. One that is `lasting` may outlive the call that it is made for. */
  trampolines(signature: MachineSignature, path: string): (lasting: boolean) => Trampoline;
}
