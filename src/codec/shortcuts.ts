// Finding one scalar without building a region. Whatever is unusual is declined here and left to
// the general path.
import type { Codec, Shortcut } from "./codec.js";
import { resolveValuePath } from "./paths.js";

const MAX_SHORTCUTS = 16;

function discover(whole: Codec, key: unknown): Shortcut | undefined {
  const named = typeof key === "string";
  const part = named ? resolveValuePath(whole, key) : typeof key === "number" ? whole.part?.(key) : undefined;
  if (!part?.codec.scalar) return undefined;
  const { accepts, get, set } = part.codec.scalar;
  const shortcut = { key, offset: part.offset, size: part.codec.size, accepts, get, set };
  if (named && whole.shortcuts.length < MAX_SHORTCUTS) whole.shortcuts.push(shortcut);
  return shortcut;
}

export function shortcutTo(whole: Codec, path: unknown): Shortcut | undefined {
  const { shortcuts } = whole;
  if (typeof path === "string") {
    for (let index = 0; index < shortcuts.length; index++) {
      const shortcut = shortcuts[index]!;
      if (shortcut.key === path) return shortcut;
    }
  }
  return discover(whole, path);
}
