import type { Library } from "../../types/ffi/library.js";
import { Heap, invalidLayout, isRecord, requireFunction, toArena } from "../internals.js";
import { Context } from "./call.js";
import { LastingCallback, opening } from "./callbacks.js";
import type { Host } from "./machine.js";
import { boundFunction } from "./run.js";
import { funcSpecOf } from "./signature.js";
import { callbackTypeOf, stepsOf } from "./steps.js";

/** An arena that its library knows of while it is open, so that a pointer from C into one of its blocks dies with that. */
class KnownHeap extends Heap {
  readonly #known: Set<Heap>;

  constructor({ host, heap }: Context) {
    super(host.createSpace());
    this.#known = heap.arenas.add(this);
  }

  override drop(): void {
    try {
      super.drop();
    } finally {
      this.#known.delete(this);
    }
  }
}

export function libraryOver<Address extends number | bigint>(host: Host): Library<Address> {
  const context = new Context(host);
  const library = {
    bind(functions: unknown): unknown {
      if (!isRecord(functions)) throw invalidLayout("an object of signatures", functions);
      return Object.fromEntries(
        Object.entries(functions).map(([name, signature]) => {
          const spec = funcSpecOf(signature, name);
          return [name, boundFunction(() => stepsOf(context, name, spec))];
        }),
      );
    },
    arena: () => toArena(new KnownHeap(context)),
    callback(signature: unknown, run: unknown): unknown {
      const spec = funcSpecOf(signature, "callback");
      requireFunction(run, "callback");
      return new LastingCallback(
        context,
        spec,
        opening(context, callbackTypeOf(context, spec, "callback"), "callback")(run),
      );
    },
  };
  // The one cast where a library's run time meets the types of its signatures.
  return Object.freeze(library) as Library<Address>;
}
