// Addresses as foreign code gives them, and as pointers store them.
import { type Address, toAddress } from "../memory/provenance.js";

/** WebAssembly and some FFIs return addresses as signed integers, so a negative one is taken as unsigned. */
export function parseAddress(value: unknown): Address | undefined {
  if (typeof value === "bigint") {
    const unsigned = BigInt.asUintN(64, value);
    return unsigned === value || BigInt.asIntN(64, value) === value ? toAddress(unsigned) : undefined;
  }
  if (typeof value !== "number" || !Number.isSafeInteger(value) || value < -(2 ** 31)) return undefined;
  return value > 0 ? value : value >>> 0;
}

/**
 * A plain address for a pointer of `size` bytes. `null` is 0, and a negative one counts from the top, as C's casts do.
 * One of 4 bytes is a `number`, unless it `isWidened`.
 */
export function addressOfSize(value: unknown, size: number, isWidened = false): Address | undefined {
  if (value === null) return 0;
  if (isWidened && size === 4 && typeof value === "bigint") return addressOfSize(Number(value), size);
  if (size === 8)
    return parseAddress(Number.isSafeInteger(value) && (value as number) < 0 ? BigInt(value as number) : value);
  return typeof value === "number" && value < 2 ** 32 ? parseAddress(value) : undefined;
}

export function getAddress(view: DataView, at: number, size: number): Address {
  const low = view.getUint32(at, true);
  if (size === 4) return low;
  const high = view.getUint32(at + 4, true);
  return high < 2 ** 21 ? high * 2 ** 32 + low : view.getBigUint64(at, true);
}

export function setAddress(view: DataView, at: number, size: number, address: Address): void {
  if (typeof address === "bigint") return view.setBigUint64(at, address, true);
  view.setUint32(at, address, true);
  if (size === 8) view.setUint32(at + 4, address / 2 ** 32, true);
}
