import { joinPath, MemoryError, show } from "../memory/errors.js";
import type { Codec } from "./codec.js";

export interface Target {
  readonly codec: Codec;
  readonly offset: number;
  /** How many segments of the path lie within a union: 1 for one of its fields. */
  readonly unionDepth: number;
}

export function resolvePath(codec: Codec, path: unknown): Target {
  const keys = typeof path === "string" ? path.split(".") : [path];
  let offset = 0;
  let unionDepth = 0;
  for (const [depth, key] of keys.entries()) {
    const part = typeof key === "string" || typeof key === "number" ? codec.part?.(key) : undefined;
    while (codec.inner) codec = codec.inner;
    if (!part) {
      const whole = codec.name + (codec.array ? ` of ${codec.array.length}` : "");
      const walked = joinPath(keys.slice(0, depth).join("."), typeof key === "string" ? key : show(key));
      throw new MemoryError("out-of-bounds", `expected a part of this ${whole}, found ${show(key)}`, walked);
    }
    if (unionDepth || codec.opaque) unionDepth++;
    codec = part.codec;
    offset += part.offset;
  }
  return { codec, offset, unionDepth };
}
