// JavaScript functions that C calls.
import {
  type Address,
  addressOfSize,
  type Block,
  codeAt,
  DISPOSE,
  expected,
  isRecord,
  letGo,
  MemoryError,
} from "../internals.js";
import { differenceOfSpecs } from "./compare.js";
import type { Context } from "./context.js";
import type { Frame } from "./frame.js";
import { type OpenCallback, type Opener, opening } from "./open-callback.js";
import type { Runner } from "./plan.js";
import type { Sender } from "./send/sender.js";
import type { FuncSpec } from "./specs.js";

/** What `lib.callback` gives. */
export class LastingCallback {
  readonly #context: Context;
  readonly #spec: FuncSpec;
  #open: OpenCallback | undefined;
  /** What a function pointer in a struct leads to, once there is one. */
  #code: Block | undefined;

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
    const mismatch = value.#mismatchWith(spec);
    if (mismatch) throw new MemoryError("invalid-value", mismatch, path);
    return value.#requireOpen(path);
  }

  /** The same for a field: the store of its code, or why it does not fit. */
  static codeOf(value: unknown, specOf: () => FuncSpec): Block["store"] | string | undefined {
    if (!isRecord(value) || !(#spec in value)) return undefined;
    const open = value.#open;
    if (!value.#code) {
      value.#code = codeAt(value.#context.memory, open?.trampoline.address ?? 0, open!);
      if (!open) value.#code.end("freed");
    }
    return value.#mismatchWith(specOf()) ?? value.#code.store;
  }

  #mismatchWith(spec: FuncSpec): string | undefined {
    const difference = differenceOfSpecs(spec, this.#spec);
    return difference && `this callback has another signature; ${difference}`;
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
    this.#code?.end("freed");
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
      const open = (opener ??= opening(context, spec, path));
      const make = (): Address => {
        const made = open(value as Runner, frame.lasting);
        frame.adopt(made);
        return made.trampoline.address;
      };
      return frame.pending ? frame.pending.later(make) : make();
    }
    const open = isRecord(value) && LastingCallback.openFor(value, context, spec, path);
    if (open && frame.pending && takesFunctions) return frame.pending.pointerTo(open);
    if (open) frame.hold(open);
    const address = open ? open.trampoline.address : addressOfSize(value, context.host.pointerSize, true);
    if (address !== undefined) return address;
    const wanted = `${takesFunctions ? "a function, " : ""}a lib.callback, an address or null`;
    throw new MemoryError("invalid-value", expected(wanted, value), path);
  }

  return { send };
}
