import { MemoryError } from "../memory/errors.js";
import { type Codec, type Kind, Learned } from "./codec.js";
import { factsOf } from "./facts.js";
import { primitiveOf } from "./primitives.js";

const MAX_NESTING = 256;

type Essentials = "name" | "size" | "align" | "encode" | "decode";

export type CodecSpec = Pick<Kind, Essentials> & Partial<Kind>;

// Every key is a field, so that all codecs share one hidden class and reading them stays fast.
class Defaults implements Record<keyof Codec, unknown> {
  size: unknown;
  align: unknown;
  learned: unknown;
  primitive: unknown;
  name: unknown;
  encode: unknown;
  decode: unknown;
  depth: unknown;
  weight: unknown;
  hollow: unknown;
  boxes: unknown;
  needsWrite: unknown;
  owns: unknown;
  refined: unknown;
  uniform: unknown;
  dense: unknown;
  total: unknown;
  numberType: unknown;
  heapWords = 1;
  hasRule = false;
  opaque = false;
  bigEndian = false;
  holds: Kind["holds"];
  scalar: Kind["scalar"];
  signed: Kind["signed"];
  validRange: Kind["validRange"];
  group: Kind["group"];
  array: Kind["array"];
  text: Kind["text"];
  restriction: Kind["restriction"];
  fields: Kind["fields"];
  remake: Kind["remake"];
  inner: Kind["inner"];
  cases: Kind["cases"];
  fast: Kind["fast"];
  writeDirect: Kind["writeDirect"];
  part: Kind["part"];
  parts: Kind["parts"];
}

/** A spec may spread another codec. What was derived for that one, or learned of it, is not taken over. */
export function defineCodec(spec: CodecSpec): Codec {
  const kind = Object.assign(new Defaults(), spec);
  const primitive = primitiveOf(kind.scalar?.type);
  const codec: Codec = Object.assign(kind, factsOf(kind), { primitive, learned: new Learned() });
  if (codec.depth > MAX_NESTING) throw new MemoryError("limit", `layouts nest at most ${MAX_NESTING} deep`);
  if (!Number.isSafeInteger(codec.size)) throw new MemoryError("limit", "a layout holds fewer than 2^53 bytes");
  return codec;
}
