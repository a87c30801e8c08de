import type { Enum, Integer } from "../../types/layout.js";
import { show } from "../memory/errors.js";
import { type Codec, invalidLayout, toLayout, type ValidRange } from "./codec.js";
import { namedEntries } from "./fields.js";
import { asInteger, type IntegerCodec, integerCodecOf, scalarCodec, storageOf } from "./scalar.js";

const NAMES_IN_MESSAGE = 12;

/** As rustc: the wrapping range that leaves the widest gap between two members. */
function tightestRange(int: IntegerCodec, codes: readonly (number | bigint)[]): ValidRange | undefined {
  const wrap = (value: bigint): bigint => BigInt.asUintN(int.size * 8, value);
  const sorted = codes.map(BigInt).sort((a, b) => (a < b ? -1 : 1));
  let best: ValidRange | undefined;
  for (const [index, end] of sorted.entries()) {
    const start = sorted[(index + 1) % sorted.length]!;
    if (!best || wrap(start - end) >= wrap(best.start - best.end)) best = { start: wrap(start), end: wrap(end) };
  }
  return best;
}

export function enumCodec(int: IntegerCodec, members: readonly (readonly [string, unknown])[]): Codec {
  const { wanted, accepts, get, set } = int.scalar;
  const codes = new Map<unknown, number | bigint>();
  const names = new Map<unknown, string>();
  for (const [name, given] of members) {
    const whole = typeof given === "bigint" || Number.isSafeInteger(given);
    const code = whole ? asInteger(int, given as number | bigint) : NaN;
    if (!accepts(code)) throw invalidLayout(wanted, given, name);
    codes.set(name, code);
    // C lets two names share a value; the first is the one read.
    if (!names.has(code)) names.set(code, name);
  }
  const listed = members.slice(0, NAMES_IN_MESSAGE).map(([name]) => show(name));
  return scalarCodec(
    "enum",
    int.size,
    {
      wanted: `one of ${listed.join(", ") || "no names"}${members.length > NAMES_IN_MESSAGE ? ", …" : ""}`,
      accepts: (value) => codes.has(value),
      get: (view, at, little) => names.get(get(view, at, little)),
      set: (view, at, value, little) => set(view, at, codes.get(value) as never, little),
    },
    { ...storageOf(int), validRange: tightestRange(int, [...names.keys()] as (number | bigint)[]) },
  );
}

/** A C enum: an integer that is read and written by the names of its members. */
export function enumOf<T extends Integer, const Members extends Readonly<Record<string, number | bigint>>>(
  int: T,
  members: Members,
): Enum<T, Members> {
  // A TypeScript enum also maps each number back to its name.
  const forward = namedEntries(members).filter(
    ([key, value]) => typeof value !== "string" || `${members[value]}` !== key,
  );
  return toLayout(enumCodec(integerCodecOf(int), forward));
}
