// koffi's function pointers. It has 8,192 for the whole process. It also notes how much of its stack is free when one is
// made, and that one works only as deep as that. So a pointer that is made inside a callback serves only one inner call.
// One that must last comes from a reserve, which is made while no callback runs.
import type { Koffi } from "../../../types/ffi/library.js";
import { type Address, addressOfSize, MemoryError } from "../../internals.js";
import { afterAllCalls } from "../running.js";
import type { MachineSignature, RawFunction } from "../machine.js";
import { Spares, Trampoline } from "../trampolines.js";
import { carryingCallback, hasOnlyNumbers, messageOf } from "./carriers.js";
import { isWorker, lastAtExit } from "./process.js";
import { allRegisters, pickingRegisters, registerResultFor } from "./registers.js";

const MAX_SPARES_OF_A_SIGNATURE = 32;

/** By result. A worker has few, since koffi never gets those of a worker back that is terminated. */
const RESERVE = { BigUint64: { main: 256, worker: 8 }, Float64: { main: 32, worker: 2 } };

type Expose = (run: RawFunction) => Address;

/** A pointer of all registers, and what it runs at present. */
interface Reserved {
  readonly address: Address;
  run: RawFunction;
}

export class NativeTrampolines {
  readonly #koffi: Koffi;
  readonly #spares = new Spares();
  readonly #reserves = { BigUint64: new Array<Reserved>(), Float64: new Array<Reserved>() };
  readonly #registered = new Set<Address>();
  /** How many callbacks are running. */
  #depth = 0;
  #hasReserve = false;

  constructor(koffi: Koffi) {
    this.#koffi = koffi;
    // koffi does not take back the pointers of a worker that has ended.
    if (isWorker()) lastAtExit(() => this.#registered.forEach((address) => this.#unregister(address)));
  }

  #exposing(signature: MachineSignature, path: string): Expose {
    const koffi = this.#koffi;
    const [result, parameters] = carryingCallback(koffi, signature, path);
    const type = koffi.pointer(
      koffi.proto(
        result.type,
        parameters.map(({ type }) => type),
      ),
    );
    const isDirect = hasOnlyNumbers(signature);
    return (run) => {
      const answer: (...args: never[]) => unknown = isDirect
        ? run
        : (...args) => result.pack(run(...parameters.map(({ unpack }, index) => unpack(args[index]))));
      const callback = (...args: never[]): unknown => {
        this.#depth++;
        try {
          return answer(...args) ?? 0;
        } finally {
          this.#depth--;
        }
      };
      const address = addressOfSize(koffi.register(callback, type), 8)!;
      this.#registered.add(address);
      return address;
    };
  }

  #unregister(address: Address): void {
    this.#registered.delete(address);
    this.#koffi.unregister?.(BigInt(address));
  }

  /** Where koffi has no pointer left, those that are not in use make room. */
  #register(expose: Expose, run: RawFunction, path: string): Address {
    for (let isSecondTry = false; ; isSecondTry = true) {
      try {
        return expose(run);
      } catch (error) {
        if (!/too many/i.test(messageOf(error))) throw error;
        if (isSecondTry)
          throw new MemoryError("limit", `${messageOf(error)}; drop the callbacks that C no longer needs`, path);
      }
      for (const unused of [...this.#spares.values(), ...Object.values(this.#reserves)])
        for (const { address } of unused.splice(0)) this.#unregister(address);
    }
  }

  #fillReserve(): void {
    if (this.#hasReserve || this.#depth > 0) return;
    this.#hasReserve = true;
    for (const result of ["BigUint64", "Float64"] as const) {
      const [reserve, expose] = [this.#reserves[result], this.#exposing(allRegisters(result), "")];
      try {
        while (reserve.length < RESERVE[result][isWorker() ? "worker" : "main"]) {
          const reserved: Reserved = { run: () => undefined, address: expose((...args) => reserved.run(...args)) };
          reserve.push(reserved);
        }
      } catch {
        // koffi has no more, and a callback that needs one says so.
      }
    }
  }

  #fromReserve(signature: MachineSignature, path: string): Trampoline {
    const result = registerResultFor(signature);
    const reserved = result && this.#reserves[result].shift();
    if (!reserved) {
      const reason = result
        ? "no more can be made inside a callback"
        : "this signature cannot be made inside a callback";
      throw new MemoryError(
        "limit",
        `of koffi's callbacks that last, ${reason}; make it before the call that is running`,
        path,
      );
    }
    if (this.#hasReserve) afterAllCalls(() => this.#fillReserve());
    this.#hasReserve = false;
    const reserve = this.#reserves[result];
    return new Trampoline(
      (run) => ((reserved.run = pickingRegisters(signature, run)), reserved.address),
      () => (reserve.length < RESERVE[result].main ? reserve.push(reserved) : this.#unregister(reserved.address)),
    );
  }

  /** Gives the way to get a pointer of a signature. */
  of(signature: MachineSignature, path: string): (lasting: boolean) => Trampoline {
    const expose = this.#exposing(signature, path);
    const spares = this.#spares.of(signature);
    const register: Expose = (run) => this.#register(expose, run, path);
    const discard = ({ address }: Trampoline): void => this.#unregister(address);
    const keep = (trampoline: Trampoline): void => {
      if (spares.push(trampoline) > MAX_SPARES_OF_A_SIGNATURE) discard(spares.shift()!);
    };
    return (lasting) => {
      this.#fillReserve();
      if (spares.length > 0) return spares.shift()!;
      if (this.#depth === 0) return new Trampoline(register, keep);
      return lasting ? this.#fromReserve(signature, path) : new Trampoline(register, discard);
    };
  }
}
