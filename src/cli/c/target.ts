import { tripleOf } from "../../ffi/targets/triples.js";
import { Failure } from "../failure.js";

export type AbiName = "wasm32" | "wasm64" | "x86_64" | "win64" | "aarch64" | "i686";

export interface Target {
  readonly triple: string;
  /** The library's ABI whose pointers have the right size. All else is measured. */
  readonly abi: AbiName;
  readonly pointerSize: number;
  readonly isMinGw: boolean;
  /** What the linker has before each C name: `_` on macOS. */
  readonly labelPrefix: string;
}

/** The triple of the machine that Node was built for, since an FFI call runs in its process. */
export const hostTriple = (arch: string = process.arch, platform: string = process.platform): string =>
  tripleOf({ arch, platform });

/** A triple's processor and its last word, without the versions and the synonyms that compilers differ in. */
const machineOf = (triple: string): string =>
  triple
    .replace(/-.*-/, "-")
    .replace(/^arm64/, "aarch64")
    .replace(/^i\d86/, "i686")
    .replace(/-(macosx?|darwin)[\d.]*$/, "-darwin")
    .replace(/-(msvc|android|freebsd)[\d.]*$/, "-$1");

export const isSameMachine = (a: string, b: string): boolean =>
  machineOf(a) === machineOf(b) && a.includes("windows") === b.includes("windows");

/** Reads the macros that clang predefines, as `-E -dM` prints them. */
export function readTarget(triple: string, predefined: string): Target {
  const macro = (name: string) => new RegExp(`^#define ${name} (.*)`, "m").exec(predefined)?.[1];
  if (!macro("__clang__")) throw new Failure("the compiler is not clang");
  if (macro("__BYTE_ORDER__") !== "__ORDER_LITTLE_ENDIAN__")
    throw new Failure(`${triple} is big-endian, and only little-endian targets can be imported`);
  const pointerSize = Number(macro("__SIZEOF_POINTER__"));
  if (pointerSize !== 4 && pointerSize !== 8)
    throw new Failure(`${triple} has pointers of ${pointerSize} bytes, and only those of 4 or 8 can be imported`);

  const narrow = macro("__wasm__") ? "wasm32" : "i686";
  const wide = macro("__wasm__") ? "wasm64" : macro("_WIN64") ? "win64" : macro("__aarch64__") ? "aarch64" : "x86_64";
  const labelPrefix = macro("__USER_LABEL_PREFIX__")?.trim() ?? "";
  return { triple, abi: pointerSize === 4 ? narrow : wide, pointerSize, isMinGw: !!macro("__MINGW32__"), labelPrefix };
}
