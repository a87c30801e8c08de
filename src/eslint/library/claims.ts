// The slots that a place's type says are written.
import type ts from "typescript";
import type { Types } from "./types.js";

/** A range is checked index by index, and only so far. */
const MAX_RANGE = 1024;

function pathsOf(claim: string): string[][] {
  const [, prefix, low, high] = /^(?:(.*)\.)?(\d+)\.\.(\d+)$/.exec(claim) ?? [];
  if (low === undefined) return [claim.split(".")];
  const length = Math.min(Number(high) - Number(low), MAX_RANGE);
  return Array.from({ length }, (_, index) => [...(prefix?.split(".") ?? []), `${Number(low) + index}`]);
}

/** The paths that the literals of a type spell: `"a.x" | "0..2"` gives `[["a", "x"], ["0"], ["1"]]`. */
export const pathsIn = (keys: ts.Type | undefined): string[][] =>
  (keys?.isUnion() ? keys.types : [keys]).flatMap((key) =>
    key?.isStringLiteral() || key?.isNumberLiteral() ? pathsOf(`${key.value}`) : [],
  );

/** An `Init` claims the empty path, which is the whole. */
export function claimsOf(types: Types, place: ts.Type): string[][] {
  if (types.nameOf(place) === "Init") return [[]];
  return types.nameOf(place) === "Partial" ? pathsIn(types.libraryArguments(place)[1]) : [];
}
