// Signatures, which are plain descriptions and belong to no host.
import type { Received } from "../../types/ffi/results.js";
import type {
  Func,
  FuncOptions,
  InOut,
  IsCounted,
  Passed,
  OutArguments,
  OutFor,
  Parameter,
  PlainParameter,
  Ref,
  RefArguments,
  Result,
  WithKeys,
} from "../../types/ffi/signature.js";
import type { Sized } from "../../types/layouts/flexible.js";
import type { Layout, SomeLayout } from "../../types/layouts/layout.js";
import {
  anyCodecOf,
  type Codec,
  countOption,
  invalidLayout,
  layoutOptions,
  MemoryError,
  peeled,
  pointeeOf,
  type PointerRules,
  refuseOptions,
  switchOption,
  unrestricted,
} from "../internals.js";
import { countOf } from "./counts.js";
import { wordOf } from "./machine.js";

export interface FuncSpec {
  readonly how: "func";
  readonly parameters: readonly Spec[];
  /** `undefined` for `void`. */
  readonly result: ResultSpec | undefined;
  readonly ok: ((result: unknown) => unknown) | undefined;
  readonly symbol: string | undefined;
  readonly variadicFrom: number | undefined;
}

export interface RefSpec {
  readonly how: "ref";
  readonly codec: Codec;
  readonly count: string | undefined;
  readonly nullable: boolean;
}

export interface PointerSpec {
  readonly how: "pointer";
  readonly codec: Codec;
  readonly rules: PointerRules;
  readonly count: string | undefined;
  readonly nullable: boolean;
}

export interface ValueSpec {
  readonly how: "value";
  readonly codec: Codec;
}

/** An `out` with a count: the elements that a callback is to fill. */
export interface RoomSpec {
  readonly how: "room";
  readonly codec: Codec;
  readonly count: string;
}

export type ResultSpec = FuncSpec | RefSpec | PointerSpec | ValueSpec;

/** How one parameter or result is passed. */
export type Spec =
  | ResultSpec
  | RoomSpec
  | { readonly how: "out"; readonly target: ValueSpec | RefSpec }
  | { readonly how: "inOut"; readonly codec: Codec };

/** The frozen value that a user holds. */
class Declaration {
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
const declare = <Declared>(spec: Spec): Declared => new Declaration(spec) as Declared;

function plainData(codec: Codec, path = ""): Codec {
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
  if (!rules) return { how: "value", codec: unrestricted(codec, path) };
  return {
    how: "pointer",
    codec,
    rules,
    count: rules.count,
    nullable: pointer !== codec || codec.kind === "voidPointer",
  };
}

const specOf = (given: unknown, path: string): Spec => Declaration.specOf(given) ?? specOfLayout(given, path);

function resultSpecOf(given: unknown): ResultSpec | undefined {
  if (!Declaration.specOf(given) && anyCodecOf(given, "return").kind === "unit") return undefined;
  const spec = specOf(given, "return");
  if (spec.how === "out" || spec.how === "inOut" || spec.how === "room")
    throw new MemoryError("invalid-layout", "out(…) and inOut(…) stand only as a parameter", "return");
  return spec;
}

export function funcSpecOf(given: unknown, path: string): FuncSpec {
  const spec = Declaration.specOf(given);
  if (spec?.how === "func") return spec;
  throw invalidLayout("a signature from func(…)", given, path);
}

/** Only what C gives can be counted by an `out`. */
function requireCounters(spec: Spec | undefined, isGiven: boolean, parameters: readonly Spec[], path: string): void {
  const count = countOf(spec);
  const counts = (factor: string): boolean => {
    const parameter = `${Number(factor)}` === factor ? parameters[Number(factor)] : undefined;
    const counter = isGiven && parameter?.how === "out" ? parameter.target : parameter;
    return (counter?.how === "value" || counter?.how === "inOut") && /int/i.test(wordOf(counter.codec) ?? "");
  };
  const factors = count?.split("*") ?? [];
  if (factors.length <= 2 && factors.every(counts)) return;
  const wanted = `a count that is the number of an integer parameter or of an ${isGiven ? "out or inOut" : "inOut"} of one, from 0, or two as in "1*2"`;
  throw invalidLayout(wanted, count, path);
}

/**
 * The signature of a C function. It belongs to no library: `lib.bind` makes a function of it. As a parameter, it is a
 * function pointer. `unit` is `void`.
 *
 * @throws A `MemoryError`: `invalid-layout` for a parameter that C cannot have, and for a count that names no integer
 * parameter.
 * @example
 * const math = nativeLibrary(koffi, null).bind({ power: func([f64, f64], f64, { symbol: "pow" }) });
 * math.power(2, 10); // => 1024
 */
export function func<Parameters extends Parameter[] = PlainParameter[], Returns extends Result = Layout>(
  parameters: readonly [...Parameters],
  result: Returns,
): Func<Parameters, Returns>;
/**
 * The signature of a C function, with options. `ok` tells success from the result, and the outputs of a call that failed
 * are `undefined`. `symbol` is the name to look up. `variadicFrom` is the number of fixed parameters of a variadic function.
 *
 * @throws A `MemoryError`: `invalid-layout` for a parameter that C cannot have, for a count that names no integer
 * parameter, or for an unknown option.
 * @example
 * const parse = func([ref(cstring()), ref(cstring()), out(i32)], i32, { symbol: "sscanf", variadicFrom: 2, ok: (n) => n === 1 });
 * const libc = nativeLibrary(koffi, null).bind({ parse });
 * libc.parse("42", "%d"); // => [ 1, 42 ]
 * libc.parse("no", "%d"); // => [ 0, undefined ]
 */
export function func<
  Parameters extends Parameter[],
  Returns extends Result,
  Given extends keyof FuncOptions = keyof FuncOptions,
>(
  parameters: readonly [...Parameters],
  result: Returns,
  options: (FuncOptions<Received<Given, Returns>> & WithKeys<Given>) | undefined,
): Func<Parameters, Returns, "ok" extends Given ? true : false>;
export function func(given: unknown, returned: unknown, options?: unknown): unknown {
  if (!Array.isArray(given)) throw invalidLayout("an array of parameters", given);
  const { ok, symbol, variadicFrom } = layoutOptions(options, ["ok", "symbol", "variadicFrom"]);
  const parameters = Array.from(given, (parameter, index) => specOf(parameter, `${index}`));
  const result = resultSpecOf(returned);
  parameters.forEach((spec, index) => requireCounters(spec, spec.how === "out", parameters, `${index}`));
  requireCounters(result, true, parameters, "return");
  if (ok !== undefined && typeof ok !== "function") throw invalidLayout("a function of the result", ok, "ok");
  if (symbol !== undefined && (typeof symbol !== "string" || !symbol)) throw invalidLayout("a name", symbol, "symbol");
  if (variadicFrom !== undefined && (typeof variadicFrom !== "number" || !(variadicFrom - 1 in parameters)))
    throw invalidLayout(`the count of fixed parameters, from 1 to ${parameters.length}`, variadicFrom, "variadicFrom");
  return declare({ how: "func", parameters, result, ok: ok as FuncSpec["ok"], symbol, variadicFrom });
}

/**
 * C's `const T *`, which C reads during the call and does not keep. The caller passes a value, an array of values or a
 * written place. As a result, it gives a copy of what it points to.
 *
 * @throws A `MemoryError`: `invalid-layout` for a layout with a boxed value.
 * @example
 * const libc = nativeLibrary(koffi, null).bind({ atoi: func([ref(cstring())], i32) });
 * libc.atoi("42"); // => 42
 */
export function ref<T extends SomeLayout = Layout, Nullable extends boolean = false, Count extends string = never>(
  target: T,
  ...options: RefArguments<Nullable, Count>
): Ref<T, NoInfer<Nullable>, IsCounted<Count>>;
export function ref(target: unknown, options?: unknown): unknown {
  const { count, nullable } = layoutOptions(options, ["count", "nullable"]);
  const codec = plainData(pointeeOf(target));
  return declare({ how: "ref", codec, count: countOption(count), nullable: switchOption(nullable, "nullable") });
}

/**
 * C's `T *` that C fills. The caller passes nothing: C gets zeroed bytes, and the call returns their value after its result.
 * A `flexible` tail gets no elements. `out(ref(T))` is C's `const T **`: it gives a copy of what C's pointer leads to.
 *
 * A callback can have `out(T, { count })`. It then gets an unwritten place over the elements that C wants it to fill.
 *
 * @throws A `MemoryError`: `invalid-layout` for `cstring()`, which needs a length here, and for a layout with a boxed
 * value.
 * @example
 * const math = nativeLibrary(koffi, null).bind({ frexp: func([f64, out(i32)], f64) });
 * math.frexp(48); // => [ 0.75, 6 ]
 */
export function out<T extends SomeLayout | Passed<"ref"> = Layout, Rest extends OutArguments = []>(
  target: T,
  ...options: Rest
): OutFor<T, Rest>;
export function out(target: unknown, extra?: unknown): unknown {
  // What `map` passes after an item is no option.
  const count = countOption(
    layoutOptions(typeof extra === "object" && !Array.isArray(extra) ? extra : undefined, ["count"]).count,
  );
  const declared = Declaration.specOf(target);
  if (declared?.how === "ref" && count === undefined) return declare({ how: "out", target: declared });
  const codec = plainData(anyCodecOf(target));
  if (count !== undefined) return declare({ how: "room", codec: unrestricted(codec, ""), count });
  return declare({
    how: "out",
    target: { how: "value", codec: codec.restriction?.tail?.sized(0) ?? unrestricted(codec, "") },
  });
}

/**
 * C's `T *` that C reads and changes. The caller passes a value, and the call returns the new one after its result.
 *
 * @throws A `MemoryError`: `invalid-layout` for a layout that has no length yet, or a boxed value.
 * @example
 * const libc = nativeLibrary(koffi, null).bind({ rand_r: func([inOut(u32)], i32) });
 * const [, seed] = libc.rand_r(1);
 * seed !== 1; // => true
 */
export function inOut<T extends SomeLayout = Layout>(target: T & Sized<T>): InOut<T>;
export function inOut(target: unknown, extra?: unknown): unknown {
  refuseOptions(extra);
  return declare({ how: "inOut", codec: plainData(unrestricted(anyCodecOf(target), "")) });
}
