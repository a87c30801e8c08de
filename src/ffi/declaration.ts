// Between what a user declares and its spec.
import {
  anyCodecOf,
  type Codec,
  invalidLayout,
  MemoryError,
  peeled,
  switchOption,
  unrestricted,
} from "../internals.js";
import type { Destructor, FuncSpec, PointerSpec, Spec, ValueSpec } from "./specs.js";

/** The frozen value that a user holds. */
export class Declaration {
  readonly #spec: Spec;

  constructor(spec: Spec) {
    this.#spec = spec;
    Object.freeze(this);
  }

  static specOf(value: unknown): Spec | undefined {
    return typeof value === "object" && value !== null && #spec in value ? value.#spec : undefined;
  }
}

// The one cast where a declaration's run time meets its phantom type.
export const declare = <Declared>(spec: Spec): Declared => new Declaration(spec) as Declared;

export function plainData(codec: Codec, path = ""): Codec {
  if (codec.owns) throw new MemoryError("invalid-layout", "C takes plain data, and a boxed value has no bytes", path);
  return codec;
}

/** A layout as a parameter or a result. */
function specOfLayout(layout: unknown, path: string): PointerSpec | ValueSpec {
  const codec = plainData(anyCodecOf(layout, path), path);
  const { stored, payload } = peeled(codec);
  const { kind } = stored;
  if (kind === "array" || kind === "text" || kind === "blob") {
    const detail = `C passes ${codec.name} only by a pointer; wrap it in ref(…), out(…) or abi.pointer(…)`;
    throw new MemoryError("invalid-layout", detail, path);
  }
  if (kind === "unit" || kind === "never")
    throw invalidLayout("a layout with bytes; no parameters is []", codec.name, path);
  const pointer = payload ?? codec;
  const rules = pointer.pointer;
  if (!rules || rules.code) return { how: "value", codec: unrestricted(codec, path) };
  return {
    how: "pointer",
    codec,
    rules,
    count: rules.count,
    nullable: pointer !== codec || codec.kind === "voidPointer",
  };
}

export const specOf = (given: unknown, path: string): Spec => Declaration.specOf(given) ?? specOfLayout(given, path);

export function funcSpecOf(given: unknown, path: string): FuncSpec {
  const spec = Declaration.specOf(given);
  if (spec?.how === "func") return spec;
  throw invalidLayout("a signature from func(…)", given, path);
}

export function symbolOption(symbol: unknown, name: string): string | undefined {
  if (symbol === undefined || (typeof symbol === "string" && symbol)) return symbol;
  throw invalidLayout("a name", symbol, name);
}

export function destructorFrom({
  drop,
  indirect,
}: {
  readonly drop?: unknown;
  readonly indirect?: unknown;
}): Destructor | undefined {
  const symbol = symbolOption(drop, "drop");
  if (symbol) return { symbol, indirect: switchOption(indirect, "indirect") };
  if (indirect === undefined) return undefined;
  throw invalidLayout("the option drop beside it", drop, "indirect");
}
