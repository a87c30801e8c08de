// Decides when an element layout gets generated loops.
import { expected, MemoryError } from "../memory/errors.js";
import type { Store } from "../memory/store.js";
import type { Codec } from "../codec/codec.js";
import { knownOptions } from "../memory/options.js";
import { generateKernel } from "./generate.js";

/** Elements that a layout must have handled before compiling for it pays. */
const HOT_ELEMENTS = 2000;
const MAX_CALLBACKS = 8;

export interface FillRun {
  /** The first element not yet stored. */
  next: number;
}

/** Stores elements from `run.next`, of an array at `origin`. If it stops early, gives the value that it held. */
export type FillLoop = (
  store: Store,
  origin: number,
  produce: (index: number) => unknown,
  run: FillRun,
  end: number,
) => unknown;

/**
 * Loops over bytes alone. None reports an error: each stops at an element that it cannot handle and
 * leaves that to the codec, so that errors have one source. `encode` and `decode` return that index.
 */
export interface Kernel {
  readonly fill: FillLoop;
  readonly encode: (view: DataView, origin: number, values: ArrayLike<unknown>, start: number, end: number) => number;
  readonly decode: (view: DataView, origin: number, values: unknown[], start: number, end: number) => number;
}

let enabled = true;
let forbidden = false;
const usage = /* @__PURE__ */ new WeakMap<Codec, Map<string, { elements: number; kernel: Kernel | undefined }>>();

/**
 * Counts `elements` towards making a layout hot, and gives its loops once it is. The first few `fill`
 * callbacks get loops of their own, since an engine inlines a call only while it has one target.
 */
export function kernelFor(element: Codec, elements: number, callback?: unknown): Kernel | undefined {
  if (!enabled || forbidden || elements < 8) return undefined;
  let uses = usage.get(element);
  if (!uses) usage.set(element, (uses = new Map<string, never>()));
  let key = callback && elements >= HOT_ELEMENTS ? Function.prototype.toString.call(callback) : "";
  if (uses.size >= MAX_CALLBACKS && !uses.has(key)) key = "";
  let use = uses.get(key);
  if (!use) uses.set(key, (use = { elements: 0, kernel: undefined }));
  if (use.elements < HOT_ELEMENTS && (use.elements += elements) >= HOT_ELEMENTS) {
    try {
      use.kernel = generateKernel(element);
    } catch {
      // Each further attempt would send another Content Security Policy report.
      forbidden = true;
    }
  }
  return use.kernel;
}

/** Settings for the whole program. */
export interface Configuration {
  /** `false` stops any attempt to generate code, which a Content Security Policy would report. */
  readonly codegen?: boolean;
}

/** Changes settings for the whole program. No setting turns a check off. */
export function configure(settings: Configuration): void {
  const { codegen = enabled } = knownOptions(settings ?? null, ["codegen"], "invalid-value");
  if (typeof codegen !== "boolean")
    throw new MemoryError("invalid-value", expected("true or false", codegen), "codegen");
  enabled = codegen;
}
