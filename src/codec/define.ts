import { MemoryError } from "../memory/errors.js";
import { LayoutCache } from "./cache.js";
import { Codec, type Facts } from "./codec.js";
import { factsOf } from "./facts.js";
import { primitiveOf } from "./primitives.js";

const MAX_NESTING = 256;

type Essentials = "kind" | "name" | "size" | "align" | "encode" | "decode";

export type CodecSpec = Pick<Codec, Essentials> & Partial<Omit<Codec, keyof Facts | "cache" | "primitive">>;

/** A spec may spread another codec. What was derived for that one, or cached for it, is not taken over. */
export function defineCodec(spec: CodecSpec): Codec {
  const rules: Codec = Object.assign(new Codec(), spec);
  const primitive = primitiveOf(rules.scalar?.type);
  const codec = Object.assign(rules, factsOf(rules), { primitive, cache: new LayoutCache() });
  if (codec.depth > MAX_NESTING) throw new MemoryError("limit", `layouts nest at most ${MAX_NESTING} deep`);
  if (!Number.isSafeInteger(codec.size)) throw new MemoryError("limit", "a layout holds fewer than 2^53 bytes");
  return codec;
}
