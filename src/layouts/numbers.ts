// Each rule is a function of its own, and not one closure over a width, so that the engine
// compiles it to a few instructions wherever generated code calls it.
import type { Scalar, ScalarName } from "../../types/layouts/scalars.js";
import { type ScalarRules, toLayout } from "../codec/codec.js";
import { scalarCodec } from "../codec/scalar.js";

function integer<Name extends ScalarName>(
  name: Name,
  size: number,
  accepts: ScalarRules["accepts"],
  get: ScalarRules["get"],
  set: ScalarRules["set"],
): Scalar<Name> {
  const signed = name[0] === "i";
  const count = 1n << BigInt(size * 8);
  const min = signed ? -count / 2n : 0n;
  const wanted = `${size > 4 ? "a bigint" : "an integer"} from ${min} to ${min + count - 1n}`;
  return toLayout(scalarCodec(name, size, { wanted, accepts, get, set }, { signed, total: true }));
}

function float<Name extends ScalarName>(
  name: Name,
  size: number,
  get: ScalarRules["get"],
  set: ScalarRules["set"],
): Scalar<Name> {
  return toLayout(
    scalarCodec(name, size, { wanted: "a number", accepts: (v) => typeof v === "number", get, set }, { total: true }),
  );
}

function get128(view: DataView, at: number, little: boolean): bigint {
  return view.getBigUint64(at + (little ? 0 : 8), little) | (view.getBigUint64(at + (little ? 8 : 0), little) << 64n);
}

function set128(view: DataView, at: number, value: bigint, little: boolean): void {
  view.setBigUint64(at + (little ? 0 : 8), value, little);
  view.setBigUint64(at + (little ? 8 : 0), value >> 64n, little);
}

/** An integer from 0 to 255. */
export const u8 = /* @__PURE__ */ integer(
  "u8",
  1,
  (v) => typeof v === "number" && (v & 0xff) === v,
  (view, at) => view.getUint8(at),
  (view, at, v) => view.setUint8(at, v),
);
/** An integer from 0 to 65,535. */
export const u16 = /* @__PURE__ */ integer(
  "u16",
  2,
  (v) => typeof v === "number" && (v & 0xffff) === v,
  (view, at, little) => view.getUint16(at, little),
  (view, at, v, little) => view.setUint16(at, v, little),
);
/** An integer from 0 to 2³² − 1. */
export const u32 = /* @__PURE__ */ integer(
  "u32",
  4,
  (v) => typeof v === "number" && v >>> 0 === v,
  (view, at, little) => view.getUint32(at, little),
  (view, at, v, little) => view.setUint32(at, v, little),
);
/** A `bigint` from 0 to 2⁶⁴ − 1. */
export const u64 = /* @__PURE__ */ integer(
  "u64",
  8,
  (v) => typeof v === "bigint" && BigInt.asUintN(64, v) === v,
  (view, at, little) => view.getBigUint64(at, little),
  (view, at, v, little) => view.setBigUint64(at, v, little),
);
/** A `bigint` from 0 to 2¹²⁸ − 1. */
export const u128 = /* @__PURE__ */ integer(
  "u128",
  16,
  (v) => typeof v === "bigint" && BigInt.asUintN(128, v) === v,
  get128,
  set128,
);
/** An integer from −128 to 127. */
export const i8 = /* @__PURE__ */ integer(
  "i8",
  1,
  (v) => typeof v === "number" && (v << 24) >> 24 === v,
  (view, at) => view.getInt8(at),
  (view, at, v) => view.setInt8(at, v),
);
/** An integer from −32,768 to 32,767. */
export const i16 = /* @__PURE__ */ integer(
  "i16",
  2,
  (v) => typeof v === "number" && (v << 16) >> 16 === v,
  (view, at, little) => view.getInt16(at, little),
  (view, at, v, little) => view.setInt16(at, v, little),
);
/** An integer from −2³¹ to 2³¹ − 1. */
export const i32 = /* @__PURE__ */ integer(
  "i32",
  4,
  (v) => typeof v === "number" && (v | 0) === v,
  (view, at, little) => view.getInt32(at, little),
  (view, at, v, little) => view.setInt32(at, v, little),
);
/** A `bigint` from −2⁶³ to 2⁶³ − 1. */
export const i64 = /* @__PURE__ */ integer(
  "i64",
  8,
  (v) => typeof v === "bigint" && BigInt.asIntN(64, v) === v,
  (view, at, little) => view.getBigInt64(at, little),
  (view, at, v, little) => view.setBigInt64(at, v, little),
);
/** A `bigint` from −2¹²⁷ to 2¹²⁷ − 1. */
export const i128 = /* @__PURE__ */ integer(
  "i128",
  16,
  (v) => typeof v === "bigint" && BigInt.asIntN(128, v) === v,
  (view, at, little) => BigInt.asIntN(128, get128(view, at, little)),
  set128,
);
/** Any number, rounded to single precision. */
export const f32 = /* @__PURE__ */ float(
  "f32",
  4,
  (view, at, little) => view.getFloat32(at, little),
  (view, at, v, little) => view.setFloat32(at, v, little),
);
/** Any number. */
export const f64 = /* @__PURE__ */ float(
  "f64",
  8,
  (view, at, little) => view.getFloat64(at, little),
  (view, at, v, little) => view.setFloat64(at, v, little),
);
