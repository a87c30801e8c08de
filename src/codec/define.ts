import { MemoryError } from "../memory/errors.js";
import { LayoutCache } from "./cache.js";
import type { Codec, Rules } from "./codec.js";
import { factsOf } from "./facts.js";
import { primitiveOf } from "./primitives.js";

const MAX_NESTING = 256;

type Essentials = "kind" | "name" | "size" | "align" | "encode" | "decode";

export type CodecSpec = Pick<Rules, Essentials> & Partial<Rules>;

// Every key is a field, so that all codecs share one hidden class and reading them stays fast.
class Defaults implements Record<keyof Codec, unknown> {
  size: unknown;
  align: unknown;
  cache: unknown;
  primitive: unknown;
  kind: unknown;
  name: unknown;
  encode: unknown;
  decode: unknown;
  depth: unknown;
  weight: unknown;
  emptyParts: unknown;
  boxes: unknown;
  needsWrite: unknown;
  owns: unknown;
  refined: unknown;
  uniform: unknown;
  dense: unknown;
  alwaysValid: unknown;
  opaque: unknown;
  group: unknown;
  numberType: unknown;
  heapWords = 1;
  hasRule = false;
  bigEndian = false;
  holds: Rules["holds"];
  scalar: Rules["scalar"];
  signed: Rules["signed"];
  validRange: Rules["validRange"];
  cName: Rules["cName"];
  meaning: Rules["meaning"];
  base: Rules["base"];
  pointer: Rules["pointer"];
  leftover: Rules["leftover"];
  array: Rules["array"];
  text: Rules["text"];
  restriction: Rules["restriction"];
  fields: Rules["fields"];
  remake: Rules["remake"];
  inner: Rules["inner"];
  cases: Rules["cases"];
  fast: Rules["fast"];
  writeDirect: Rules["writeDirect"];
  part: Rules["part"];
  parts: Rules["parts"];
}

/** A spec may spread another codec. What was derived for that one, or cached for it, is not taken over. */
export function defineCodec(spec: CodecSpec): Codec {
  const rules = Object.assign(new Defaults(), spec);
  const primitive = primitiveOf(rules.scalar?.type);
  const codec: Codec = Object.assign(rules, factsOf(rules), { primitive, cache: new LayoutCache() });
  if (codec.depth > MAX_NESTING) throw new MemoryError("limit", `layouts nest at most ${MAX_NESTING} deep`);
  if (!Number.isSafeInteger(codec.size)) throw new MemoryError("limit", "a layout holds fewer than 2^53 bytes");
  return codec;
}
