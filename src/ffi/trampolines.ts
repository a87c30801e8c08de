import { type Address, MemoryError } from "../internals.js";
import type { PendingCall } from "./pending.js";
import { guarding } from "./running.js";
import type { RawFunction } from "./machine.js";

/** What a pointer runs once its function has ended. `path` says where that function was given. */
export const endedAt = (path: string) => (): never => {
  const remedy = "if C keeps the pointer, declare that as kept(…), or pass a lib.callback and drop it later";
  throw new MemoryError("use-after-free", `C called a callback that has ended; ${remedy}`, path);
};

/** A function pointer. Making one is slow and a table cannot shrink, so each is given one function after another. */
export class Trampoline {
  /** Where it gives `undefined`, C gets zero. */
  run: RawFunction = endedAt("");
  readonly address: Address;
  /** The pending calls through which C can reach it. */
  readonly calls = new Set<PendingCall>();
  readonly #giveBack: (trampoline: Trampoline) => void;

  /** `expose` makes the pointer. */
  constructor(expose: (run: RawFunction) => Address, giveBack: (trampoline: Trampoline) => void) {
    this.#giveBack = giveBack;
    this.address = expose(guarding(this));
  }

  giveBack(ended: RawFunction): void {
    this.run = ended;
    this.#giveBack(this);
  }
}

/** The trampolines that are not in use, by signature. Take the oldest, so that a stale pointer stays recognisable for longest. */
export class Spares extends Map<string, Trampoline[]> {
  of(signature: unknown): Trampoline[] {
    const key = JSON.stringify(signature);
    return this.get(key) ?? this.set(key, []).get(key)!;
  }
}
