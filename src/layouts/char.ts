import type { Scalar } from "../../types/layouts/scalars.js";
import { toLayout } from "../codec/layout-value.js";
import { scalarCodec } from "../codec/scalar.js";
import { isUnicodeScalar } from "../codec/text.js";

/** One Unicode scalar value in four bytes, as Rust's `char`. */
export const char: Scalar<"char"> = /* @__PURE__ */ toLayout(
  /* @__PURE__ */ scalarCodec(
    "char",
    4,
    {
      wanted: "one Unicode scalar value",
      accepts(value) {
        if (typeof value !== "string") return false;
        const code = value.codePointAt(0);
        return code !== undefined && isUnicodeScalar(code) && value.length === (code > 0xffff ? 2 : 1);
      },
      get(view, at, little) {
        const code = view.getUint32(at, little);
        return isUnicodeScalar(code) ? String.fromCodePoint(code) : undefined;
      },
      set: (view, at, value: string, little) => view.setUint32(at, value.codePointAt(0)!, little),
    },
    { kind: "char", validRange: { start: 0n, end: 0x10ffffn }, heapWords: 3 },
  ),
);
