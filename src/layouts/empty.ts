import type { Scalar } from "../../types/layouts/scalars.js";
import { defineCodec } from "../codec/define.js";
import { toLayout } from "../codec/layout-value.js";
import { invalidValue } from "../codec/refusals.js";
import { Fault } from "../memory/fault.js";

/** No bytes and one value, `undefined`. It needs no write. */
export const unit: Scalar<"unit"> = /* @__PURE__ */ toLayout(
  /* @__PURE__ */ defineCodec({
    kind: "unit",
    name: "unit",
    size: 0,
    align: 1,
    holds: "any bytes",
    fast: { write: (code, value) => code.require(`${value} === undefined`), read: () => "undefined" },
    encode(_draft, offset, value) {
      if (value !== undefined) throw invalidValue("unit (undefined)", value, offset, 0);
    },
    decode: () => undefined,
  }),
);

function refuse(_: unknown, offset: number): never {
  throw new Fault("invalid-value", "never has no values, so it can be neither written nor read", offset, offset);
}

/** No bytes and no value. A layout that must hold one is never `Init`. */
export const never: Scalar<"never"> = /* @__PURE__ */ toLayout(
  /* @__PURE__ */ defineCodec({ kind: "never", name: "never", size: 0, align: 1, encode: refuse, decode: refuse }),
);
