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
  SizedIfLayout,
  WithKeys,
  OptionsFor,
} from "../../types/ffi/signature.js";
import type { Layout, SomeLayout } from "../../types/layouts/layout.js";
import {
  anyCodecOf,
  countOption,
  invalidLayout,
  layoutOptions,
  MemoryError,
  pointeeOf,
  refuseOptions,
  switchOption,
  unrestricted,
} from "../internals.js";
import { requireConsistent } from "./consistency.js";
import { Declaration, declare, destructorFrom, plainData, specOf, symbolOption } from "./declaration.js";
import { type FuncSpec, isOutput, type OutputSpec, type ResultSpec } from "./specs.js";

function resultSpecOf(given: unknown): ResultSpec | undefined {
  if (!Declaration.specOf(given) && anyCodecOf(given, "return").kind === "unit") return undefined;
  const spec = specOf(given, "return");
  if (isOutput(spec) || spec.how === "room")
    throw new MemoryError("invalid-layout", "out(…) and inOut(…) stand only as a parameter", "return");
  return spec;
}

/** What an `out` or an `inOut` was given, if that is no layout. */
function declaredTarget(how: OutputSpec["how"], given: unknown): OutputSpec["target"] | undefined {
  const spec = Declaration.specOf(given);
  if (spec?.how === "pointer" || spec?.how === "value") return { how: "value", codec: spec.codec, kept: spec.kept };
  if (!spec || (spec.how === "ref" && how === "out")) return spec;
  if (spec.how === "object" && (how === "out" || !spec.resource.isInPlace)) return spec;
  throw invalidLayout(
    how === "out" ? "a layout, a ref or an object" : "a layout, or an object that C allocates",
    given,
  );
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
 * are `undefined`. With `throws`, such a call throws a `CallError`. `symbol` is the name to look up. `variadicFrom` is the number of fixed parameters of a variadic function.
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
  Throws extends true | string | undefined = undefined,
>(
  parameters: readonly [...Parameters],
  result: Returns,
  options: (OptionsFor<Received<Given, Returns>, Throws> & WithKeys<Given>) | undefined,
): Func<Parameters, Returns, "ok" extends Given ? true : false, [Throws] extends [undefined] ? false : true>;
export function func(given: unknown, returned: unknown, options?: unknown): unknown {
  if (!Array.isArray(given)) throw invalidLayout("an array of parameters", given);
  const { ok, throws, symbol, variadicFrom } = layoutOptions(options, ["ok", "throws", "symbol", "variadicFrom"]);
  const parameters = Array.from(given, (parameter, index) => specOf(parameter, `${index}`));
  const result = resultSpecOf(returned);
  if (ok !== undefined && typeof ok !== "function") throw invalidLayout("a function of the result", ok, "ok");
  if (variadicFrom !== undefined && (typeof variadicFrom !== "number" || !(variadicFrom - 1 in parameters)))
    throw invalidLayout(`the count of fixed parameters, from 1 to ${parameters.length}`, variadicFrom, "variadicFrom");
  const spec: FuncSpec = {
    how: "func",
    parameters,
    result,
    ok: ok as FuncSpec["ok"],
    throws: typeof throws === "boolean" ? throws || undefined : symbolOption(throws, "throws"),
    symbol: symbolOption(symbol, "symbol"),
    variadicFrom,
  };
  requireConsistent(spec);
  return declare(spec);
}

/**
 * C's `const T *`, which C reads during the call and does not keep. The caller passes a value, an array of values or a
 * written place. As a result, it gives a copy of what it points to. With `drop`, C's original is then freed.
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
  const { count, nullable, ...rest } = layoutOptions(options, ["count", "nullable", "drop", "indirect"]);
  const codec = plainData(pointeeOf(target));
  return declare({
    how: "ref",
    codec,
    count: countOption(count),
    nullable: switchOption(nullable, "nullable"),
    drop: destructorFrom(rest),
  });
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
export function out<T extends SomeLayout | Passed<"ref" | "object" | "kept"> = Layout, Rest extends OutArguments = []>(
  target: T,
  ...options: Rest
): OutFor<T, Rest>;
export function out(target: unknown, extra?: unknown): unknown {
  // What `map` passes after an item is no option.
  const count = countOption(
    layoutOptions(typeof extra === "object" && !Array.isArray(extra) ? extra : undefined, ["count"]).count,
  );
  const declared = count === undefined && declaredTarget("out", target);
  if (declared) return declare({ how: "out", target: declared });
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
export function inOut<T extends SomeLayout | Passed<"object" | "kept"> = Layout>(
  target: T & SizedIfLayout<T>,
): InOut<T>;
export function inOut(target: unknown, extra?: unknown): unknown {
  refuseOptions(extra);
  const declared = declaredTarget("inOut", target);
  return declare({
    how: "inOut",
    target: declared ?? { how: "value", codec: plainData(unrestricted(anyCodecOf(target), "")) },
  });
}
