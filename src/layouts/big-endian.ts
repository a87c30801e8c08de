import type { BigEndian } from "../../types/layouts/big-endian.js";
import type { Layout, SomeLayout } from "../../types/layouts/layout.js";
import { refuseOptions } from "../codec/arguments.js";
import type { Codec, ScalarRules } from "../codec/codec.js";
import { anyCodecOf, toLayout } from "../codec/layout-value.js";
import { invalidLayout } from "../codec/refusals.js";
import { remade } from "../codec/remake.js";
import { scalarCodec } from "../codec/scalar.js";
import { memoized } from "../memory/memoized.js";

function reversedScalar(codec: Codec, rules: ScalarRules): Codec {
  const { get, set } = rules;
  return scalarCodec(
    `bigEndian(${codec.name})`,
    codec.size,
    { ...rules, get: (view, at) => get(view, at, false), set: (view, at, value) => set(view, at, value, false) },
    { ...codec, bigEndian: true, integer: codec.integer && reverse(codec.integer) },
  );
}

/** A layout that occurs many times in another is reversed once. */
const reverse = /* @__PURE__ */ memoized(reverseAfresh);

function reverseAfresh(codec: Codec): Codec {
  if (codec.remake) return remade(codec, reverse);
  if (codec.size <= 1 || codec.bigEndian) return codec;
  if (codec.scalar) return reversedScalar(codec, codec.scalar);
  throw invalidLayout("plain data, which has a byte order", codec.name);
}

/**
 * The same layout with each number stored most significant byte first, as in network protocols. No offset changes.
 *
 * @throws A `MemoryError`: `invalid-layout` if the argument is no layout, or holds a pointer or a boxed value.
 * @example
 * init(bigEndian(u16), 1).bytes(); // => Uint8Array(2) [ 0, 1 ]
 */
export function bigEndian<T extends SomeLayout = Layout>(layout: T): BigEndian<T>;
export function bigEndian(layout: Layout, extra?: unknown): Layout {
  refuseOptions(extra);
  return toLayout(reverse(anyCodecOf(layout)));
}
