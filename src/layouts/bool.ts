import type { Scalar } from "../../types/layouts/scalars.js";
import { toLayout } from "../codec/layout-value.js";
import { scalarCodec } from "../codec/scalar.js";

const FALSE = [false, 0];
const TRUE = [true, 1];

/** A boolean in one byte, which must be 0 or 1. */
export const bool: Scalar<"bool"> = /* @__PURE__ */ toLayout(
  /* @__PURE__ */ scalarCodec(
    "bool",
    1,
    {
      wanted: "true or false, stored as 1 or 0",
      accepts: (value) => typeof value === "boolean",
      get(view, at) {
        const byte = view.getUint8(at);
        return byte > 1 ? undefined : byte === 1;
      },
      set: (view, at, value: boolean) => view.setUint8(at, value ? 1 : 0),
      few: { type: "Uint8", codes: [FALSE, TRUE] },
    },
    { kind: "bool", validRange: { start: 0n, end: 1n } },
  ),
);
