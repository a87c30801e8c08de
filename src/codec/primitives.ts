// The numbers that a DataView handles without a BigInt. A call through a layout's rules costs more
// than such an access, so code that serves every layout switches over these.
import type { NumberType } from "./code.js";

const PRIMITIVES: readonly NumberType[] = ["Float32", "Float64", "Int32", "Uint32", "Int16", "Uint16", "Int8", "Uint8"];

/** Its case in the switches below, or 0 if it has none. */
export const primitiveOf = (type: NumberType | undefined): number => PRIMITIVES.indexOf(type!) + 1;

export function getPrimitive(primitive: number, view: DataView, at: number, little: boolean): number {
  switch (primitive) {
    case 1:
      return view.getFloat32(at, little);
    case 2:
      return view.getFloat64(at, little);
    case 3:
      return view.getInt32(at, little);
    case 4:
      return view.getUint32(at, little);
    case 5:
      return view.getInt16(at, little);
    case 6:
      return view.getUint16(at, little);
    case 7:
      return view.getInt8(at);
    default:
      return view.getUint8(at);
  }
}

/** Stores a value if it is one of this primitive, and says whether it was. */
export function putPrimitive(primitive: number, view: DataView, at: number, value: unknown, little: boolean): boolean {
  if (typeof value !== "number") return false;
  if (primitive === 1) view.setFloat32(at, value, little);
  else if (primitive === 2) view.setFloat64(at, value, little);
  else if (primitive === 3 ? (value | 0) === value : primitive === 4 && value >>> 0 === value)
    view.setInt32(at, value, little);
  else if (primitive === 5 ? (value << 16) >> 16 === value : primitive === 6 && (value & 0xffff) === value)
    view.setInt16(at, value, little);
  else if (primitive === 7 ? (value << 24) >> 24 === value : primitive === 8 && (value & 0xff) === value)
    view.setInt8(at, value);
  else return false;
  return true;
}
