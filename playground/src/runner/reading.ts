// A slot's value, as the short text that stands under its bytes.
import { inspect } from "node-inspect-extracted";
import { isPlace, isPointer } from "./kinds.js";

const MAX_TEXT = 40;
/** Enough for a word of flags. */
const MAX_OBJECT = 400;

/** By code point, so that no pair of surrogates is cut in two. */
function clip(text: string, length: number): string {
  const points = [...text.slice(0, 2 * length + 1)];
  return points.length > length ? `${points.slice(0, length).join("")}…` : text;
}

/** A blob is the bytes that are drawn already, and a union's fields are read only on request. */
const saysNothing = (value: object): boolean =>
  isPlace(value) ||
  isPointer(value) ||
  value instanceof Uint8Array ||
  Object.values(Object.getOwnPropertyDescriptors(value)).some(({ get }) => get);

export function readingOf(value: unknown): string | undefined {
  if (typeof value === "string") return JSON.stringify(clip(value, MAX_TEXT));
  // An f32 has seven digits; the rest would be noise from widening it.
  if (typeof value === "number" && Math.fround(value) === value && !Number.isInteger(value))
    return `${+value.toPrecision(7)}`;
  if (Object(value) !== value) return String(value);
  if (saysNothing(value as object)) return undefined;
  return clip(inspect(value, { depth: 1, maxArrayLength: 8, breakLength: Infinity, compact: true }), MAX_OBJECT);
}
