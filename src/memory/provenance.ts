import type { Store } from "./store.js";

/** A `number` whenever that is exact, so that two addresses are equal only if they are `===`. */
export type Address = number | bigint;

/**
 * What a store has to do with an arena: where it lies, and where the pointers in it came from. Only
 * an interface, so that a program without pointers bundles none of it.
 */
export interface Provenance {
  /** Of the store's first byte. A store that only holds copies of pointers has none. */
  readonly address: Address | undefined;
  /** Set on memory of foreign code, which may be read-only. */
  readonly isForeign?: boolean;
  /** Its share of `copyRange`. */
  copy(source: Store, from: number, target: Store, to: number, count: number): void;
  /** Forgets the pointers in a range that is about to be overwritten. */
  forget(start: number, end: number): void;
  /** Its share of `unmark`. */
  unwrite(start: number, end: number): void;
}

export function toAddress(value: bigint): Address {
  const rounded = Number(value);
  return rounded > Number.MAX_SAFE_INTEGER ? value : rounded;
}

export function addressPlus(address: Address, bytes: number): Address {
  const sum = typeof address === "number" ? address + bytes : NaN;
  return sum <= Number.MAX_SAFE_INTEGER ? sum : toAddress(BigInt(address) + BigInt(bytes));
}

/**
 * Exact for addresses that lie near each other. `trunc` changes no value, but gives V8 a small integer. One offset that it
 * holds as a float slows every later access to a place several times.
 */
export const addressMinus = (address: Address, origin: Address): number =>
  typeof address === "number" && typeof origin === "number"
    ? Math.trunc(address - origin)
    : Number(BigInt(address) - BigInt(origin));

/** The bits of an address that a `number` holds exactly, which decide its alignment and its page. */
export const lowBits = (address: Address): number =>
  typeof address === "number" ? address : Number(BigInt.asUintN(53, address));

export const showAddress = (address: Address): string => `0x${address.toString(16)}`;

export const isWithin = (address: Address, start: Address, size: number): boolean =>
  start <= address && addressMinus(address, start) < size;
