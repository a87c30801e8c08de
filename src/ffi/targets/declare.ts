// What the modules of `maybe-uninit import` are written with, in order to know their target or to serve several.
import type { TargetFacts, Widenable, Widened, With64Bits } from "../../../types/ffi/targets.js";
import type { Layout, SomeLayout } from "../../../types/layouts/layout.js";
import {
  anyCodecOf,
  expected,
  invalidLayout,
  isRecord,
  layoutOptions,
  MemoryError,
  refuseOptions,
  requireFunction,
  toLayout,
  widenedCodec,
  withAssumptions,
} from "../../internals.js";
import { WORDING } from "./fit.js";
import { platformOf } from "./triples.js";

/**
 * The same layout, marked as right only where these facts hold. A library on which one does not hold refuses it.
 * Generated modules use it where no layout of an ABI, such as `x86_64.long`, says as much.
 *
 * @throws A `MemoryError`: `invalid-layout` for an unknown fact, or a value that it cannot have.
 * @example
 * const WindowsText = assuming(cstring({ encoding: "utf-16" }), { wchar_t: 2 });
 * const libc = nativeLibrary(koffi, null).bind({ wcslen: func([ref(WindowsText)], x86_64.usize) });
 * libc.wcslen("moon"); // throws invalid-layout
 */
export function assuming<T extends SomeLayout>(layout: T, facts: TargetFacts): T;
export function assuming(layout: unknown, facts: unknown): Layout {
  const codec = anyCodecOf(layout);
  if (!isRecord(facts)) throw invalidLayout("an object of facts", facts);
  const given = Object.entries(layoutOptions(facts, Object.keys(WORDING))).filter(([, value]) => value !== undefined);
  for (const [fact, value] of given) {
    const isRules = fact === "bitFields";
    if (isRules ? value !== "System V" && value !== "Microsoft" : !Number.isInteger(value) || (value as number) < 1)
      throw invalidLayout(isRules ? '"System V" or "Microsoft"' : "a number of bytes", value, fact);
  }
  return toLayout(withAssumptions(codec, Object.fromEntries(given)));
}

/**
 * An integer or an address that reads as a `bigint`, and takes a safe `number` too. Its bytes are those of `layout`, and its
 * type is the same for every width. A module for several targets uses it where their widths differ.
 *
 * @throws A `MemoryError`: `invalid-layout` for anything but an integer of up to 64 bits, a handle, a `voidPointer`
 * or a `functionPointer`.
 * @example
 * init(widened(wasm32.long), 7).read(); // => 7n
 * init(widened(x86_64.long), 7).read(); // => 7n
 */
export function widened<T extends Widenable>(layout: T): Widened<With64Bits<T>>;
export function widened(layout: unknown, extra?: unknown): Layout {
  refuseOptions(extra);
  return toLayout(widenedCodec(anyCodecOf(layout)));
}

/**
 * Makes the `forTarget` of a module for several targets. Each function runs once, when its target is first asked for.
 * Triples of one platform count as the same, such as `wasm32` and `wasm32-wasi`.
 *
 * @throws A `MemoryError`: `invalid-value` for anything but an object of functions. The function that it gives throws
 * `invalid-layout` for a target that is not among them.
 * @example
 * const forTarget = byTarget({ "wasm32-wasi": () => 4, "x86_64-linux-gnu": () => 8 });
 * forTarget("wasm32"); // => 4
 * forTarget("aarch64-apple-darwin"); // throws invalid-layout
 */
export function byTarget<Values>(builders: Readonly<Record<string, () => Values>>): (target: string) => Values {
  if (!isRecord(builders)) throw new MemoryError("invalid-value", expected("an object of functions", builders));
  const byPlatform = new Map<string, () => Values>();
  for (const [triple, build] of Object.entries(builders)) {
    requireFunction(build, triple);
    let built: { readonly values: Values } | undefined;
    byPlatform.set(platformOf(triple), () => (built ??= { values: build() }).values);
  }
  const triples = Object.keys(builders).join(", ");
  return (target) => {
    if (typeof target !== "string") throw invalidLayout("a triple, as lib.target gives it", target);
    const valuesOf = byPlatform.get(platformOf(target));
    if (valuesOf) return valuesOf();
    throw new MemoryError(
      "invalid-layout",
      `this module is for ${triples}, and not for ${target}; add it to --targets`,
    );
  };
}
