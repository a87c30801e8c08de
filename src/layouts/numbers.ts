import type { Scalar, ScalarName } from "../../types/layouts/scalars.js";
import type { NumberType } from "../codec/code.js";
import type { ScalarRules } from "../codec/codec.js";
import { toLayout } from "../codec/layout-value.js";
import { getPrimitive, primitiveOf, putPrimitive } from "../codec/primitives.js";
import { scalarCodec } from "../codec/scalar.js";

type Access = Omit<ScalarRules, "wanted">;

/** Where a value is tried out. */
const SCRATCH = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

function primitiveAccess(type: NumberType): Access {
  const primitive = primitiveOf(type);
  return {
    type,
    accepts: (value) => putPrimitive(primitive, SCRATCH, 0, value, true),
    get: (view, at, little) => getPrimitive(primitive, view, at, little),
    set: (view, at, value, little) => putPrimitive(primitive, view, at, value, little),
  };
}

const smallAccess = (bits: number, signed: boolean): Access =>
  primitiveAccess(`${signed ? "Int" : "Uint"}${bits}` as NumberType);

function bigAccess(bits: number, signed: boolean): Access {
  const wrap = signed ? "asIntN" : "asUintN";
  const accepts = (value: unknown): boolean => typeof value === "bigint" && BigInt[wrap](bits, value) === value;
  if (bits === 128)
    return { accepts, get: (view, at, little) => BigInt[wrap](bits, get128(view, at, little)), set: set128 };
  const type = signed ? "BigInt64" : "BigUint64";
  return {
    type,
    accepts,
    get: (view, at, little) => (signed ? view.getBigInt64(at, little) : view.getBigUint64(at, little)),
    set: (view, at, value, little) => view.setBigUint64(at, value, little),
  };
}

function integer<Name extends ScalarName>(
  name: Name,
  bits: number,
  accessOf: (bits: number, signed: boolean) => Access,
): Scalar<Name> {
  const signed = name[0] === "i";
  const count = 1n << BigInt(bits);
  const min = signed ? -count / 2n : 0n;
  const wanted = `${bits > 32 ? "a bigint" : "an integer"} from ${min} to ${min + count - 1n}`;
  return toLayout(
    scalarCodec(name, bits / 8, { wanted, ...accessOf(bits, signed) }, { kind: "number", signed, holds: "any bytes" }),
  );
}

function float<Name extends ScalarName>(name: Name, bits: 32 | 64): Scalar<Name> {
  const access = primitiveAccess(`Float${bits}`);
  return toLayout(
    scalarCodec(name, bits / 8, { wanted: "a number", ...access }, { kind: "number", holds: "any bytes" }),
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
export const u8 = /* @__PURE__ */ integer("u8", 8, smallAccess);
/** An integer from 0 to 65,535. */
export const u16 = /* @__PURE__ */ integer("u16", 16, smallAccess);
/** An integer from 0 to 2³² − 1. */
export const u32 = /* @__PURE__ */ integer("u32", 32, smallAccess);
/** A `bigint` from 0 to 2⁶⁴ − 1. */
export const u64 = /* @__PURE__ */ integer("u64", 64, bigAccess);
/** A `bigint` from 0 to 2¹²⁸ − 1. */
export const u128 = /* @__PURE__ */ integer("u128", 128, bigAccess);
/** An integer from −128 to 127. */
export const i8 = /* @__PURE__ */ integer("i8", 8, smallAccess);
/** An integer from −32,768 to 32,767. */
export const i16 = /* @__PURE__ */ integer("i16", 16, smallAccess);
/** An integer from −2³¹ to 2³¹ − 1. */
export const i32 = /* @__PURE__ */ integer("i32", 32, smallAccess);
/** A `bigint` from −2⁶³ to 2⁶³ − 1. */
export const i64 = /* @__PURE__ */ integer("i64", 64, bigAccess);
/** A `bigint` from −2¹²⁷ to 2¹²⁷ − 1. */
export const i128 = /* @__PURE__ */ integer("i128", 128, bigAccess);
/** Any number, rounded to single precision. */
export const f32 = /* @__PURE__ */ float("f32", 32);
/** Any number. */
export const f64 = /* @__PURE__ */ float("f64", 64);
