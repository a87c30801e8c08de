// Learns signatures from the calls that make them, since a signature shows nothing of itself.
import { func, out } from "maybe-uninit/ffi";
import type { Call } from "./call.js";

/** A parameter, or a part of its declaration, with the call that made it. */
export interface Declared {
  readonly value: unknown;
  readonly callee?: unknown;
  readonly args?: readonly unknown[];
}

export interface BoundParameter {
  /** From the outside in: `out(owned(R))` gives itself, `owned(R)`, `R`, and what `R` was declared over. */
  readonly layers: readonly Declared[];
  /** What the caller passed. An output has nothing. */
  readonly argument: unknown;
}

export interface BoundCall {
  readonly symbol: string;
  readonly parameters: readonly BoundParameter[];
  /** How many of them are not variadic. */
  readonly fixed: number;
  readonly result: unknown;
}

export class Bindings {
  readonly #makers = new WeakMap<object, Pick<Call, "callee" | "args">>();
  readonly #bound = new WeakMap<object, { key: string; signature: object }>();

  /** After a call: notes what it made. */
  adopt({ callee, method, args }: Call, result: object): void {
    // A helper of the program's may pass on what the library made.
    if (!this.#makers.has(result)) this.#makers.set(result, { callee, args });
    if (method !== "bind" || typeof args[0] !== "object") return;
    for (const [key, bound] of Object.entries(result)) {
      const signature = (args[0] as Record<string, object> | null)?.[key];
      if (signature && typeof bound === "function") this.#bound.set(bound, { key, signature });
    }
  }

  #layersOf(value: unknown): Declared[] {
    const layers = new Map<unknown, Declared>();
    for (let next = value; Object(next) === next && !layers.has(next); next = layers.get(next)!.args?.[0])
      layers.set(next, { value: next, ...this.#makers.get(next as object) });
    return [...layers.values()];
  }

  /** What is known of a call to a bound function. */
  describe({ callee, args }: Call): BoundCall | undefined {
    const bound = this.#bound.get(callee as object);
    const maker = bound && this.#makers.get(bound.signature);
    if (maker?.callee !== func) return undefined;
    const [declared, result, options] = maker.args as [unknown[], unknown, { symbol?: string; variadicFrom?: number }?];
    let inputs = 0;
    const parameters = declared.map((parameter) => {
      const layers = this.#layersOf(parameter);
      return { layers, argument: layers[0]?.callee === out ? undefined : args[inputs++] };
    });
    return {
      symbol: options?.symbol ?? bound!.key,
      parameters,
      fixed: options?.variadicFrom ?? parameters.length,
      result,
    };
  }

  /** The argument that the path of an error leads into, and the rest of that path: `divide.2.x` gives `"x"`. */
  argumentAt(call: Call, path: string): { argument: unknown; path: string } | undefined {
    const [, number, rest = ""] = /^[^.]+\.(\d+)(?:\.(.*))?$/.exec(path) ?? [];
    const parameter = number === undefined ? undefined : this.describe(call)?.parameters[+number];
    return parameter && { argument: parameter.argument, path: rest };
  }
}
