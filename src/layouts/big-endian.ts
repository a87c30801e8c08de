import type { ScalarLike } from "../../types/layouts/scalars.js";
import type { BigEndian } from "../../types/layouts/wrappers.js";
import { codecOf, invalidLayout, toLayout } from "../codec/codec.js";
import { scalarCodec } from "../codec/scalar.js";

/** A scalar with its most significant byte first, as in network protocols. */
export function bigEndian<T extends ScalarLike>(scalar: T): BigEndian<T> {
  const codec = codecOf(scalar);
  if (!codec.scalar) throw invalidLayout("a scalar layout such as u32", codec.name);
  const { get, set } = codec.scalar;
  return toLayout(
    scalarCodec(
      `bigEndian(${codec.name})`,
      codec.size,
      {
        ...codec.scalar,
        get: (view, at) => get(view, at, false),
        set: (view, at, value) => set(view, at, value, false),
      },
      { ...codec, bigEndian: true },
    ),
  );
}
