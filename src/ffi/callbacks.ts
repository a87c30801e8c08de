// JavaScript functions that C calls.
import { type Address, addressOfSize, DISPOSE, expected, type Holdable, letGo, MemoryError } from "../internals.js";
import { planCallback } from "./callback-plan.js";
import { differenceOfSpecs } from "./compare.js";
import type { Context } from "./context.js";
import { machineSignatureOf } from "./machine-signature.js";
import type { Raw } from "./machine.js";
import { Runnable, type Runner } from "./plan.js";
import type { Frame } from "./frame.js";
import type { Sender } from "./send/sender.js";
import type { FuncSpec } from "./specs.js";
import type { Trampoline } from "./trampolines.js";

/** A function that C can call for as long as anything holds this. */
export class OpenCallback implements Holdable {
  holders = 1;

  constructor(readonly trampoline: Trampoline) {}

  free(): void {
    this.trampoline.giveBack();
  }
}

export type Opener = (run: Runner, lasting: boolean) => OpenCallback;

/** Works out once what all the callbacks of a signature share. */
export function opening(context: Context, spec: FuncSpec, path: string): Opener {
  const machine = machineSignatureOf(context.host, spec, path);
  const plan = planCallback(context, spec, path);
  const runnable = new Runnable(() => plan);
  const take = context.host.trampolines(machine, path);
  return (run, lasting) => {
    const trampoline = take(lasting);
    trampoline.run = (...raws) => runnable.run(run, ...raws) as Raw | undefined;
    return new OpenCallback(trampoline);
  };
}

/** What `lib.callback` gives. */
export class LastingCallback {
  readonly #context: Context;
  readonly #spec: FuncSpec;
  #open: OpenCallback | undefined;

  constructor(context: Context, spec: FuncSpec, open: OpenCallback) {
    this.#context = context;
    this.#spec = spec;
    this.#open = open;
  }

  /** What it passes as an argument, if the value is a callback at all. */
  static openFor(value: object, { host }: Context, spec: FuncSpec, path: string): OpenCallback | undefined {
    if (!(#spec in value)) return undefined;
    if (value.#context.host.codeSpace() !== host.codeSpace())
      throw new MemoryError(
        "invalid-value",
        "expected a callback of this library, found one of another address space",
        path,
      );
    const difference = differenceOfSpecs(spec, value.#spec);
    if (difference) throw new MemoryError("invalid-value", `this callback has another signature; ${difference}`, path);
    return value.#requireOpen(path);
  }

  #requireOpen(path: string): OpenCallback {
    if (this.#open) return this.#open;
    throw new MemoryError("use-after-free", "this callback was dropped; use it before its scope ends", path);
  }

  get address(): Address {
    const { address } = this.#requireOpen("").trampoline;
    return this.#context.host.wide ? BigInt(address) : address;
  }

  drop(): void {
    const open = this.#open;
    this.#open = undefined;
    if (open) letGo(open);
  }

  [key: symbol]: (() => void) | undefined;

  [DISPOSE](): void {
    this.drop();
  }
}

/** A function pointer as an argument. `takesFunctions` is off where a function could not last long enough. */
export function sendingFunction(
  context: Context,
  spec: FuncSpec,
  takesFunctions: boolean,
  path: string,
): Sender<Address> {
  // Made at need, so that `null` passes for a signature that no callback can have.
  let opener: Opener | undefined;

  function send(frame: Frame, value: unknown): Address {
    if (typeof value === "function" && takesFunctions) {
      const open = (opener ??= opening(context, spec, path))(value as Runner, frame.lasting);
      frame.adopt(open);
      return open.trampoline.address;
    }
    const open = typeof value === "object" && value !== null && LastingCallback.openFor(value, context, spec, path);
    if (open) frame.hold(open);
    const address = open ? open.trampoline.address : addressOfSize(value, context.host.pointerSize, true);
    if (address !== undefined) return address;
    const wanted = `${takesFunctions ? "a function, " : ""}a lib.callback, an address or null`;
    throw new MemoryError("invalid-value", expected(wanted, value), path);
  }

  return { send };
}
