import type { Layout } from "../../types/layouts/layout.js";
import type { Reserved } from "../../types/layouts/reserved.js";
import { refuseOptions } from "../codec/arguments.js";
import type { Codec } from "../codec/codec.js";
import { defineCodec } from "../codec/define.js";
import { codecOf, toLayout } from "../codec/layout-value.js";

/**
 * A field of a struct that only takes up room, with the size and alignment of `layout`. It is never written or read.
 *
 * @throws A `MemoryError`: `invalid-layout` for a layout that has no length yet.
 * @example
 * const Header = struct({ kind: u8, gap: reserved(u8), size: u8 });
 * init(Header, { kind: 1, size: 2 }).bytes(); // => Uint8Array(3) [ 1, 0, 2 ]
 */
export function reserved(layout: Layout): Reserved;
export function reserved(layout: Layout, extra?: unknown): Layout {
  refuseOptions(extra);
  const base = codecOf(layout);
  const { size, align } = base;
  const codec: Codec = defineCodec({
    kind: "reserved",
    name: "reserved",
    base,
    size,
    align,
    restriction: { advice: "reserved(…) stands only as a field of a struct" },
    remake: () => codec,
    // A struct leaves the field out of its parts, and so calls neither.
    encode: () => undefined,
    decode: () => undefined,
  });
  return toLayout(codec);
}
