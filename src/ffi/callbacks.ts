// JavaScript functions that C calls.
import { type Address, addressOfSize, DISPOSE, expected, MemoryError, sameMeaning } from "../internals.js";
import { Call, type Context } from "./call.js";
import type { MachineSignature, Raw, RawFunction } from "./machine.js";
import type { FuncSpec, Spec } from "./signature.js";
import type { Lower } from "./values.js";

/** A function pointer. Making one is slow and a table cannot shrink, so each is kept, and given one function after another. */
interface Trampoline {
  readonly address: Address;
  run: RawFunction;
}

/** By code space, and then by machine signature: those that are not in use. */
const spare = /* @__PURE__ */ new WeakMap<object, Map<string, Trampoline[]>>();

function ended(): never {
  throw new MemoryError("use-after-free", "C called a callback that has ended; make one that lasts with lib.callback");
}

/** What is worked out once for a signature that C calls back with. */
export interface CallbackType {
  readonly spec: FuncSpec;
  readonly machine: MachineSignature;
  /** Wraps a user's function in the conversions of its arguments and its result. */
  readonly adapt: (run: (...args: unknown[]) => unknown) => RawFunction;
}

export type Opener = (run: (...args: unknown[]) => unknown) => {
  readonly address: Address;
  readonly close: () => void;
};

/** Gives what makes a function pointer of a function. What that throws never unwinds through C. */
export function opening({ host }: Context, { machine, adapt }: CallbackType, path: string): Opener {
  const key = JSON.stringify(machine);

  function create(): Trampoline {
    const guarded: RawFunction = (...args) => {
      try {
        return trampoline.run(...args);
      } catch (error) {
        Call.report(error);
        return undefined;
      }
    };
    const trampoline: Trampoline = { address: host.expose(machine, guarded, path), run: ended };
    return trampoline;
  }

  return (run) => {
    const pools = spare.get(host.codeSpace()) ?? new Map<string, Trampoline[]>();
    const pool = pools.get(key) ?? [];
    spare.set(host.codeSpace(), pools.set(key, pool));
    // The oldest first, so that a stale pointer stays recognisable for longest.
    const trampoline = pool.shift() ?? create();
    trampoline.run = adapt(run);
    return {
      address: trampoline.address,
      close() {
        trampoline.run = ended;
        pool.push(trampoline);
      },
    };
  };
}

/** What `lib.callback` gives. */
export class LastingCallback {
  readonly #context: Context;
  readonly #spec: FuncSpec;
  #open: ReturnType<Opener> | undefined;

  constructor(context: Context, spec: FuncSpec, open: ReturnType<Opener>) {
    this.#context = context;
    this.#spec = spec;
    this.#open = open;
  }

  /** Its address as an argument, if the value is a callback at all. */
  static addressFor(value: object, { host }: Context, spec: FuncSpec, path: string): Address | undefined {
    if (!(#spec in value)) return undefined;
    if (value.#context.host.codeSpace() !== host.codeSpace())
      throw new MemoryError(
        "invalid-value",
        "expected a callback of this library, found one of another address space",
        path,
      );
    if (!isSameSpec(spec, value.#spec))
      throw new MemoryError(
        "invalid-value",
        "expected a callback of this parameter's signature, found one of another",
        path,
      );
    return value.#address(path);
  }

  #address(path: string): Address {
    if (this.#open) return this.#open.address;
    throw new MemoryError("use-after-free", "this callback was dropped; use it before its scope ends", path);
  }

  get address(): Address {
    const address = this.#address("");
    return this.#context.host.wide ? BigInt(address) : address;
  }

  drop(): void {
    this.#open?.close();
    this.#open = undefined;
  }

  [key: symbol]: (() => void) | undefined;

  [DISPOSE](): void {
    this.drop();
  }
}

function isSameSpec(a: Spec | undefined, b: Spec | undefined): boolean {
  if (a === b) return true;
  if (!a || !b || a.how !== b.how) return false;
  if (a.how !== "func") return sameMeaning(a.codec, (b as typeof a).codec);
  const { parameters, result } = b as FuncSpec;
  return (
    isSameSpec(a.result, result) &&
    a.parameters.length === parameters.length &&
    a.parameters.every((parameter, index) => isSameSpec(parameter, parameters[index]))
  );
}

/** A function pointer as an argument. `typeOf` is absent where a function could not last long enough. */
export function loweringFunction(
  context: Context,
  spec: FuncSpec,
  typeOf: (() => CallbackType) | undefined,
  path: string,
): Lower {
  // Made at need, so that `null` passes for a signature that no callback can have.
  let open: Opener | undefined;
  return (call, value): Raw => {
    if (typeof value === "function" && typeOf) {
      const { address, close } = (open ??= opening(context, typeOf(), path))(value as () => unknown);
      call.atEnd(close);
      return address;
    }
    const address =
      typeof value === "object" && value !== null
        ? LastingCallback.addressFor(value, context, spec, path)
        : addressOfSize(value, context.host.pointerSize);
    if (address !== undefined) return address;
    const wanted = `${typeOf ? "a function, " : ""}a lib.callback, an address or null`;
    throw new MemoryError("invalid-value", expected(wanted, value), path);
  };
}
