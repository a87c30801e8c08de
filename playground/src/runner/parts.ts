// What the public API tells of a place and its parts, for paths that are known only at run time.
import { inspect, MemoryError } from "maybe-uninit";
import type { Range } from "../protocol.js";
import type { Place } from "./kinds.js";

type Untyped = Record<"at", (path: unknown) => Place> & Record<"unsafeRead", (...path: string[]) => unknown>;

export const valueAt = (place: Place, path: string): unknown =>
  (place as unknown as Untyped).unsafeRead(...(path ? [path] : []));

export function partAt(place: Place, path: unknown): Place | undefined {
  if (typeof path !== "string" && typeof path !== "number") return undefined;
  try {
    return path === "" ? place : (place as unknown as Untyped).at(path);
  } catch {
    return undefined;
  }
}

/** A place does not tell its size, but `inspect` refuses a window past its end. */
export function sizeOfPlace(place: Place): number {
  let size = 0;
  for (let step = 2 ** 32; step >= 1; step /= 2) {
    try {
      inspect(place, size + step, size + step);
      size += step;
    } catch (error) {
      if (!(error instanceof MemoryError && error.kind === "out-of-bounds")) throw error;
    }
  }
  return size;
}

/** Where in its memory a place starts, if it still has bytes. */
export function startOf(place: Place | undefined): number | undefined {
  try {
    return place && inspect(place, 0, 1)[0]?.offset;
  } catch {
    return undefined;
  }
}

export function rangeOf(place: Place | undefined): Range | undefined {
  const start = startOf(place);
  return start === undefined ? undefined : [start, start + sizeOfPlace(place!)];
}
