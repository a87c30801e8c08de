// A slot's value, as the short text that stands under its bytes.
import { f16, f32, init, MemoryError } from "maybe-uninit";
import { inspect } from "node-inspect-extracted";
import type { Reading } from "../protocol.js";
import { isPlace, isPointer, type Place } from "./kinds.js";
import { valueAt } from "./parts.js";
import { unionFieldsAt } from "./unions.js";

const MAX_TEXT = 40;
/** Enough for a word of flags. */
const MAX_OBJECT = 400;
/** A number of more characters is shortened, if that loses nothing. */
const MAX_EXACT = 12;
const FLOATS = new Map<number, typeof f32>([
  [2, f16 as unknown as typeof f32],
  [4, f32],
]);

export const hex = (address: number | bigint) => `0x${address.toString(16)}`;

/** By code point, so that no pair of surrogates is cut in two. */
function clip(text: string, length: number): string {
  const points = [...text.slice(0, 2 * length + 1)];
  return points.length > length ? `${points.slice(0, length).join("")}…` : text;
}

/** Widening a narrow float adds digits. They are left out only as far as the rest still gives the slot's bytes. */
function numberText(value: number, bytes: readonly (number | null)[]): string {
  const exact = inspect(value);
  const float = FLOATS.get(bytes.length);
  if (!float || exact.length <= MAX_EXACT) return exact;
  const orders = [bytes.join(), bytes.toReversed().join()];
  function givesBytes(candidate: number): boolean {
    try {
      return orders.includes(init(float!, candidate).bytes().join());
    } catch {
      return false;
    }
  }
  const candidates = Array.from({ length: 9 }, (_, index) => Number(value.toPrecision(index + 1)));
  return `${candidates.find(givesBytes) ?? exact}`;
}

/** A read of a `maybeUninit` or of a union gives a copy of its place. */
function snapshotText(snapshot: Place, bytes: readonly (number | null)[], isSlot: boolean): string | undefined {
  const fields = isSlot ? unionFieldsAt(snapshot, "") : undefined;
  if (!fields) {
    const inner = valueAt(snapshot, "");
    return isPlace(inner) ? undefined : textOf(inner, bytes, isSlot);
  }
  const readable = fields.flatMap((name) => {
    try {
      return `${name}: ${textOf(valueAt(snapshot, name), [], false) ?? "…"}`;
    } catch {
      return [];
    }
  });
  return readable.length ? clip(`{ ${readable.join(", ")} }`, MAX_OBJECT) : undefined;
}

function textOf(value: unknown, bytes: readonly (number | null)[], isSlot: boolean): string | undefined {
  if (typeof value === "string") return JSON.stringify(clip(value, MAX_TEXT));
  if (typeof value === "number") return numberText(value, bytes);
  if (Object(value) !== value) return String(value);
  if (isPointer(value)) return hex(value.address);
  if (isPlace(value)) return snapshotText(value, bytes, isSlot);
  // A blob is the bytes that are drawn already.
  if (value instanceof Uint8Array) return undefined;
  const text = inspect(value, { depth: 4, maxArrayLength: 8, breakLength: Infinity, compact: true });
  return clip(text.replace(/\n\s*/g, " "), MAX_OBJECT);
}

/**
 * Reads a place's slots. No path leads into a `variants`, an `option` or a `convert`, so a slot in one of those gives
 * the value of the whole, which is read once.
 */
export function readerOf(place: Place): (path: string, bytes: readonly (number | null)[]) => Reading | undefined {
  const wholes = new Map<string, Reading | undefined>();
  function read(path: string, bytes: readonly (number | null)[], isSlot: boolean): Reading | undefined {
    try {
      const text = textOf(valueAt(place, path), bytes, isSlot);
      return text === undefined ? undefined : { path, text };
    } catch (error) {
      if (!path || !(error instanceof MemoryError && error.kind === "out-of-bounds")) return undefined;
      const parent = path.slice(0, Math.max(path.lastIndexOf("."), 0));
      if (!wholes.has(parent)) wholes.set(parent, read(parent, [], false));
      return wholes.get(parent);
    }
  }
  return (path, bytes) => read(path, bytes, true);
}
