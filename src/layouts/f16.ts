import type { Scalar } from "../../types/layouts/scalars.js";
import { toLayout } from "../codec/layout-value.js";
import { scalarCodec } from "../codec/scalar.js";

const SIGN = 0x8000;
const INFINITY = 0x7c00;
const QUIET_NAN = 0x7e00;
/** Halfway between 65,504, the largest value, and the next step. */
const OVERFLOW = 65_520;
/** Doubles from here on have no fraction, so adding it rounds to a whole number, ties to even. */
const ROUNDER = 2 ** 52;

function fromBits(bits: number): number {
  const exponent = (bits >> 10) & 0x1f;
  const fraction = bits & 0x3ff;
  if (exponent === 0x1f && fraction) return NaN;
  const steps = exponent ? (0x400 + fraction) * (1 << (exponent - 1)) : fraction;
  const magnitude = exponent === 0x1f ? Infinity : steps * 2 ** -24;
  return bits & SIGN ? -magnitude : magnitude;
}

/** Straight from the double: going through single precision would round twice. */
function toBits(value: number): number {
  if (Number.isNaN(value)) return QUIET_NAN;
  const sign = value < 0 || Object.is(value, -0) ? SIGN : 0;
  const magnitude = Math.abs(value);
  if (magnitude >= OVERFLOW) return sign | INFINITY;
  // How often the step has doubled from that of the subnormals, 2⁻²⁴. A fraction that rounds up carries into it.
  const doublings = Math.max(0, 31 - Math.clz32(magnitude * 2 ** 14));
  return sign | ((doublings << 10) + ((magnitude * 2 ** 24) / (1 << doublings) + ROUNDER - ROUNDER));
}

/** Any number, rounded to IEEE half precision. */
export const f16: Scalar<"f16"> = /* @__PURE__ */ toLayout(
  /* @__PURE__ */ scalarCodec(
    "f16",
    2,
    {
      wanted: "a number",
      accepts: (value) => typeof value === "number",
      get: (view, at, little) => fromBits(view.getUint16(at, little)),
      set: (view, at, value: number, little) => view.setUint16(at, toBits(value), little),
    },
    { kind: "number", holds: "any bytes" },
  ),
);
