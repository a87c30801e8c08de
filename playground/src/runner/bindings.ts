// Learns the signatures of bound functions from the calls that make them, since a signature shows nothing of itself.
import { func, out } from "maybe-uninit/ffi";
import type { Call } from "./memories.js";

export class Bindings {
  readonly #outputs = new WeakSet<object>();
  /** Of a signature, and of each function that was bound to it. */
  readonly #parameters = new WeakMap<object, readonly object[]>();

  /** After a call: notes what it made. */
  adopt({ callee, method, args: [first] }: Call, result: object): void {
    if (callee === out) this.#outputs.add(result);
    if (callee === func) this.#parameters.set(result, [...(first as object[])]);
    if (method !== "bind" || typeof first !== "object") return;
    for (const [name, bound] of Object.entries(result)) {
      const parameters = this.#parameters.get((first as Record<string, object> | null)?.[name] ?? {});
      if (parameters && typeof bound === "function") this.#parameters.set(bound, parameters);
    }
  }

  /** The argument that the path of an error leads into, and the rest of that path: `divide.2.x` gives `"x"`. */
  argumentAt({ callee, args }: Call, path: string): { argument: unknown; path: string } | undefined {
    const parameters = this.#parameters.get(callee as object);
    const [, number, rest = ""] = /^[^.]+\.(\d+)(?:\.(.*))?$/.exec(path) ?? [];
    if (!parameters || !number || this.#outputs.has(parameters[+number]!)) return undefined;
    // The caller passes nothing for an output.
    const inputsBefore = parameters.slice(0, +number).filter((parameter) => !this.#outputs.has(parameter));
    return { argument: args[inputsBefore.length], path: rest };
  }
}
