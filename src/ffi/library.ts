import type { Library } from "../../types/ffi/library.js";
import { invalidLayout, isRecord, requireFunction } from "../internals.js";
import { planCall } from "./call-plan.js";
import { LastingCallback, type Opener, opening } from "./callbacks.js";
import { Context } from "./context.js";
import { funcSpecOf } from "./declaration.js";
import type { Host } from "./host.js";
import { Runnable, type Runner } from "./plan.js";
import type { FuncSpec } from "./specs.js";

function bound(context: Context, name: string, spec: FuncSpec): Runner {
  context.noteMaker(name, spec);
  const runnable = new Runnable(() => planCall(context, name, spec));
  return (...args) => runnable.run(...args);
}

export function libraryOver<Address extends number | bigint>(host: Host): Library<Address> {
  const context = new Context(host);
  const openers = new WeakMap<FuncSpec, Opener>();
  const library = {
    target: host.target,
    bind(functions: unknown): unknown {
      if (!isRecord(functions)) throw invalidLayout("an object of signatures", functions);
      return Object.fromEntries(
        Object.entries(functions).map(([name, signature]) => [name, bound(context, name, funcSpecOf(signature, name))]),
      );
    },
    arena: () => context.memory.arena(),
    callback(signature: unknown, run: unknown): unknown {
      const spec = funcSpecOf(signature, "callback");
      requireFunction(run, "callback");
      if (!openers.has(spec)) openers.set(spec, opening(context, spec, "callback"));
      return new LastingCallback(context, spec, openers.get(spec)!(run, true));
    },
  };
  // The one cast where a library's run time meets the types of its signatures.
  return Object.freeze(library) as Library<Address>;
}
