import type { Koffi } from "../../../types/ffi/library.js";
import { tripleOf } from "../targets/triples.js";
import { thisMachine } from "./process.js";

function hasGlibc(koffi: Koffi): boolean {
  try {
    return !!koffi.load(null).func("gnu_get_libc_version", "void *", []);
  } catch {
    return false;
  }
}

/** The triple of this process. */
export function nativeTarget(koffi: Koffi): string {
  const triple = tripleOf(thisMachine());
  // Node says "linux" for both C libraries, whose structs differ.
  return triple.includes("-gnu") && !hasGlibc(koffi) ? triple.replace("-gnu", "-musl") : triple;
}
