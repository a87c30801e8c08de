// Where a path leads, remembered, so that a program's few paths are each walked once.
import type { Codec, Shortcut } from "./codec.js";
import { resolveValuePath } from "./paths.js";

/** Comparing a few paths is quicker than any lookup. */
const MAX_COMPARED = 12;
/** A program may build a path for each element of an array. */
const MAX_REMEMBERED = 1024;

const shortcut = (key: unknown, codec: Codec, offset: number, unionDepth: number): Shortcut => ({
  key,
  next: undefined,
  offset,
  codec,
  unionDepth,
});

function walk(whole: Codec, path: unknown): Shortcut {
  const { codec, offset, unionDepth } = resolveValuePath(whole, path);
  return shortcut(path, codec, offset, unionDepth);
}

function discover(whole: Codec, path: string): Shortcut {
  const { learned } = whole;
  const known = (learned.paths ??= new Map<string, Shortcut>());
  let found = known.get(path);
  if (found) return found;
  found = walk(whole, path);
  if (known.size < MAX_COMPARED) {
    const last = [...known.values()].at(-1);
    if (last) last.next = found;
    else learned.firstPath = found;
  }
  if (known.size < MAX_REMEMBERED) known.set(path, found);
  return found;
}

function namedShortcut(whole: Codec, path: string): Shortcut {
  let known = whole.learned.firstPath;
  while (known !== undefined && known.key !== path) known = known.next;
  return known ?? discover(whole, path);
}

export const isIndexIn = (length: number, key: unknown): key is number =>
  typeof key === "number" && key >>> 0 === key && key < length;

/** What a path names, for a read or a write. That may be a bit-field. */
export function shortcutTo(whole: Codec, path: unknown): Shortcut {
  if (typeof path === "string") return namedShortcut(whole, path);
  const { array } = whole;
  return array && isIndexIn(array.length, path)
    ? shortcut(path, array.element, path * array.stride, 0)
    : walk(whole, path);
}
