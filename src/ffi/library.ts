import type { Library } from "../../types/ffi/library.js";
import { addressOfSize, expected, invalidLayout, isRecord, MemoryError, requireFunction } from "../internals.js";
import { planAsyncCall, planCall } from "./call-plan.js";
import { LastingCallback } from "./callbacks.js";
import { Context } from "./context.js";
import { funcSpecOf } from "./declaration.js";
import type { Callee, Host } from "./host.js";
import { type Opener, opening } from "./open-callback.js";
import { type AsyncPlan, PendingCall } from "./pending.js";
import { Runnable, type Runner } from "./plan.js";
import type { FuncSpec } from "./specs.js";

function bound(context: Context, name: string, spec: FuncSpec, callee?: Callee): Runner {
  const runnable = new Runnable(() => planCall(context, name, spec, callee));
  return (...args) => runnable.run(...args);
}

function boundAsync(context: Context, name: string, spec: FuncSpec): Runner {
  let plan: AsyncPlan | undefined;
  return (...args) =>
    new Promise((resolve, reject) =>
      new PendingCall((plan ??= planAsyncCall(context, name, spec)), args, resolve, reject).start(),
    );
}

function bindAll(context: Context, functions: unknown, bind: typeof boundAsync): unknown {
  if (!isRecord(functions)) throw invalidLayout("an object of signatures", functions);
  return Object.fromEntries(
    Object.entries(functions).map(([name, signature]) => {
      const spec = funcSpecOf(signature, name);
      context.noteMaker(name, spec);
      return [name, bind(context, name, spec)];
    }),
  );
}

export function libraryOver<Address extends number | bigint>(host: Host): Library<Address> {
  const context = new Context(host);
  const openers = new WeakMap<FuncSpec, Opener>();
  /** Kept, so that a pointer that is looked up for each call still gets hot. */
  const pointed = new WeakMap<FuncSpec, Map<Callee, Runner>>();
  const library = {
    target: host.target,
    bind: (functions: unknown) => bindAll(context, functions, bound),
    bindAsync: (functions: unknown) => bindAll(context, functions, boundAsync),
    arena: () => context.memory.arena(),
    callback(signature: unknown, run: unknown): unknown {
      const spec = funcSpecOf(signature, "callback");
      requireFunction(run, "callback");
      if (!openers.has(spec)) openers.set(spec, opening(context, spec, "callback"));
      return new LastingCallback(context, spec, openers.get(spec)!(run, true));
    },
    symbol(name: unknown): unknown {
      if (typeof name !== "string" || name.includes("\0"))
        throw new MemoryError("invalid-value", expected("a name", name), "symbol");
      const address = host.symbol(name);
      return address ? (host.wide ? BigInt(address) : address) : null;
    },
    functionAt(signature: unknown, given: unknown): unknown {
      const spec = funcSpecOf(signature, "functionAt");
      const address = addressOfSize(given, host.pointerSize);
      if (!address)
        throw new MemoryError("invalid-value", expected("an address that is not NULL", given), "functionAt");
      const callee = host.functionAt(address, "functionAt");
      const known = pointed.get(spec) ?? pointed.set(spec, new Map()).get(spec)!;
      return (
        known.get(callee) ?? known.set(callee, bound(context, spec.symbol ?? "functionAt", spec, callee)).get(callee)
      );
    },
  };
  // The one cast where a library's run time meets the types of its signatures.
  return Object.freeze(library) as Library<Address>;
}
