import { joinPath, MemoryError, show } from "../memory/errors.js";
import { takingShortcuts } from "../memory/shortcuts.js";
import type { Codec, PathEnd } from "./codec.js";

function hintFor({ fields, restriction }: Codec, key: unknown, path: unknown): string {
  if (fields?.some((field) => field.key === key)) return "; that field is reserved";
  if (restriction?.ends) return "; give the struct its length with withLength";
  // `pts[0].x` is how C spells `pts.0.x`.
  if (typeof path !== "string" || !/\[\d+\]/.test(path)) return "";
  return `; write the path as ${show(path.replace(/\[(\d+)\]/g, ".$1").replace(/^\./, ""))}`;
}

/** Whether a path is a number that needs no walk: an index below `length`. */
export const isIndexIn = (length: number, path: unknown): path is number =>
  takingShortcuts && typeof path === "number" && path >>> 0 === path && path < length;

/** What a path names, for an operation that needs its address. */
export function resolvePath(codec: Codec, path: unknown): PathEnd {
  const target = resolveValuePath(codec, path);
  const { kind, restriction } = target.codec.base ?? target.codec;
  if (kind === "bit-field") throw new MemoryError("out-of-bounds", restriction!.advice, `${path as string}`);
  return target;
}

/** What a path names, for a read or a write. That may be a bit-field. */
export function resolveValuePath(codec: Codec, path: unknown): PathEnd {
  const keys = typeof path === "string" ? path.split(".") : [path];
  let offset = 0;
  let unionDepth = 0;
  for (const [depth, key] of keys.entries()) {
    const part = typeof key === "string" || typeof key === "number" ? codec.part?.(key) : undefined;
    while (codec.inner) codec = codec.inner;
    if (!part) {
      const whole = codec.name + (codec.array ? ` of ${codec.array.length}` : "");
      const walked = joinPath(keys.slice(0, depth).join("."), typeof key === "string" ? key : show(key));
      const detail = `expected a part of this ${whole}, found ${show(key)}${hintFor(codec, key, path)}`;
      throw new MemoryError("out-of-bounds", detail, walked);
    }
    if (unionDepth || codec.kind === "union") unionDepth++;
    codec = part.codec;
    offset += part.offset;
  }
  return { codec, offset, unionDepth };
}
