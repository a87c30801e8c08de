// The arguments that several constructors of layouts take.
import { MemoryError } from "../memory/errors.js";
import { knownOptions } from "../memory/options.js";
import { invalidLayout } from "./refusals.js";

/** A count or an offset, which may come as a `bigint`. One too large to be exact stays too large. */
export const fromBigInt = (value: unknown): unknown => (typeof value === "bigint" ? Number(value) : value);

export function requireLength(length: unknown): asserts length is number {
  if (typeof length !== "number" || !Number.isInteger(length) || length < 0)
    throw invalidLayout("a length that is a whole number, 0 or more", length);
  if (!Number.isSafeInteger(length)) throw new MemoryError("limit", `a length is below 2^53, and this is ${length}`);
}

export function lengthFrom(given: unknown): number {
  const length = fromBigInt(given);
  requireLength(length);
  return length;
}

/** A constructor's options. A number in their place is the index that `map` passes, and means nothing. */
export const layoutOptions = <Key extends string>(
  options: unknown,
  known: readonly Key[],
): { readonly [K in Key]?: unknown } =>
  knownOptions(typeof options === "number" ? undefined : (options ?? undefined), known, "invalid-layout");

/** For a constructor with no options. What `map` passes after an item, an index and the list, is none. */
export function refuseOptions(extra: unknown): void {
  if (typeof extra === "object" && !Array.isArray(extra)) layoutOptions(extra, []);
}

export function switchOption(value: unknown, name: string): boolean {
  if (value === undefined || typeof value === "boolean") return value ?? false;
  throw invalidLayout("true or false", value, name);
}
