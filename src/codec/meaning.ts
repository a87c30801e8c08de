// Whether two layouts give the same bytes the same meaning. Rules that only narrow the values, such as a
// `refine` test or a pointer's count, are no part of that: whoever declared them checks them.
import { joinPath, show } from "../memory/errors.js";
import type { Codec, Term } from "./codec.js";

/** The terms of a kind that is nothing but its parts. */
const termsOfParts = (codec: Codec): Term[] =>
  [...(codec.parts?.(undefined, 0, 0) ?? [])].flatMap(({ key = "", codec, offset }): Term[] => [
    [`${key}`, codec],
    [`the offset of ${show(key)}`, offset],
  ]);

const termsOf = (codec: Codec): Map<string, Term[1]> =>
  new Map(codec.meaning?.() ?? (codec.base ? [["", codec.base]] : termsOfParts(codec)));

const shown = (term: Term[1] | undefined): string => (typeof term === "object" ? term.name : `${term ?? "nothing"}`);

/** A layout that reads as an address, with or without a count. */
export const isAddress = ({ kind }: Codec): boolean =>
  kind === "handle" || kind === "voidPointer" || kind === "functionPointer";

/** A plain address passes for a handle or a `void *`, and the other way round. */
const areAddressAndInteger = (a: Codec, b: Codec): boolean =>
  ((isAddress(a) && b.signed === false) || (isAddress(b) && a.signed === false)) &&
  a.size === b.size &&
  a.bigEndian === b.bigEndian;

/** Pairs that were found equal, so that a pointer's target is compared once and not at each write. */
const equals = /* @__PURE__ */ new WeakMap<Codec, WeakSet<Codec>>();

/** The first thing in which `found` differs from `expected`, in words. */
export function differenceOf(expected: Codec, found: Codec): string | undefined {
  if (expected === found || equals.get(expected)?.has(found)) return undefined;
  // A queue and not recursion, since pointers chain layouts to any length, and in rings.
  const queue: [Codec, Codec, string][] = [[expected, found, ""]];
  const seen = new Map([[expected, new Set([found])]]);
  for (const [a, b, path] of queue) {
    if (areAddressAndInteger(a, b)) continue;
    const differs = (what: string, ours?: Term[1], theirs?: Term[1]): string =>
      `${what ? `${what}: ` : ""}expected ${shown(ours)}, found ${shown(theirs)}`;
    const namesClash = a.cName !== undefined && b.cName !== undefined && a.cName !== b.cName;
    if (a.kind !== b.kind || a.bigEndian !== b.bigEndian || namesClash) return differs(path, a, b);
    const [ours, theirs] = [termsOf(a), termsOf(b)];
    for (const label of new Set([...ours.keys(), ...theirs.keys()])) {
      const [x, y] = [ours.get(label), theirs.get(label)];
      if (x === y) continue;
      if (typeof x !== "object" || typeof y !== "object") return differs(joinPath(path, label), x, y);
      if (seen.get(x)?.has(y)) continue;
      seen.set(x, (seen.get(x) ?? new Set<Codec>()).add(y));
      queue.push([x, y, joinPath(path, label)]);
    }
  }
  // Last, since a part that differs explains more than the size that follows from it.
  for (const [a, b, path] of queue)
    if (a.size !== b.size) return `${path ? `${path}: ` : ""}expected ${a.size} bytes, found ${b.size}`;
  equals.set(expected, (equals.get(expected) ?? new WeakSet<Codec>()).add(found));
  return undefined;
}

export const sameMeaning = (expected: Codec, found: Codec): boolean =>
  expected.kind === found.kind ? differenceOf(expected, found) === undefined : areAddressAndInteger(expected, found);
