import { expected, MemoryError, type MemoryErrorKind } from "./errors.js";

/**
 * The options that a caller gave, with their values still to be checked. A key that is not `known`
 * is refused, since a mistyped option would silently leave its setting off.
 */
export function knownOptions<Key extends string>(
  options: unknown,
  known: readonly Key[],
  kind: MemoryErrorKind,
): { readonly [K in Key]?: unknown } {
  if (options === undefined) return {};
  const names = (): string => known.join(", ");
  if (typeof options !== "object" || options === null)
    throw new MemoryError(kind, expected(`an object of options: ${names()}`, options));
  for (const key in options)
    if (!known.includes(key as Key))
      throw new MemoryError(
        kind,
        expected(known.length ? `one of the options ${names()}` : "no options here", key),
        key,
      );
  return options;
}
