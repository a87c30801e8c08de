// Learns signatures from the calls that make them, since a signature shows nothing of itself.
import { alignOf, type Layout, sizeOf } from "maybe-uninit";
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
  /** How many bytes its `count` lets C use. */
  readonly limit: number;
}

export interface BoundCall {
  readonly symbol: string;
  readonly parameters: readonly BoundParameter[];
  /** How many of them are not variadic. */
  readonly fixed: number;
  readonly result: unknown;
}

/** A count names a parameter, or a product of two. Text counts its code units, and a `void *` its bytes. */
function limitOf(layers: readonly Declared[], values: readonly unknown[]): number {
  const countIn = (options: unknown) => (options as { count?: unknown } | undefined)?.count;
  const [first, second] = layers.find(({ args }) => args?.some((arg) => typeof countIn(arg) === "string"))?.args ?? [];
  if (!first) return Infinity;
  const count = (countIn(second ?? first) as string).split("*").reduce((all, at) => all * Number(values[+at]), 1);
  try {
    return count * (second ? sizeOf(first as Layout) : 1);
  } catch {
    return count * (typeof first === "function" ? 1 : alignOf(first as Layout));
  }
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
    const layers = declared.map((parameter) => this.#layersOf(parameter));
    const values = layers.map(([outermost]) => (outermost?.callee === out ? undefined : args[inputs++]));
    const parameters = layers.map((each, at) => ({ layers: each, argument: values[at], limit: limitOf(each, values) }));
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
