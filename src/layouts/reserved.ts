import type { Layout } from "../../types/layouts/layout.js";
import type { Reserved } from "../../types/layouts/reserved.js";
import { refuseOptions } from "../codec/arguments.js";
import type { Codec } from "../codec/codec.js";
import { defineCodec } from "../codec/define.js";
import { codecOf, toLayout } from "../codec/layout-handle.js";

/** A field of a struct that is padding, with the size and alignment of `layout`. It has no value and no path. */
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
