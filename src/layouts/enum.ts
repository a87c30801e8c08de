import type { Codes, Enum, EnumOptions, IsOpen } from "../../types/layouts/enum.js";
import type { Layout } from "../../types/layouts/layout.js";
import type { Integer } from "../../types/layouts/scalars.js";
import { layoutOptions, switchOption } from "../codec/arguments.js";
import type { Codec, ScalarRules, Term, ValidRange } from "../codec/codec.js";
import { namedEntries } from "../codec/fields.js";
import { toLayout } from "../codec/layout-value.js";
import { invalidLayout } from "../codec/refusals.js";
import { asInteger, type IntegerCodec, integerCodecOf, scalarCodec, storageOf } from "../codec/scalar.js";
import { show } from "../memory/errors.js";

const NAMES_IN_MESSAGE = 12;
const MAX_COMPARED = 16;

/** The wrapping range of valid values: all but the gap between two members that rustc rates widest. */
function validRangeOf({ size, signed }: IntegerCodec, codes: readonly (number | bigint)[]): ValidRange | undefined {
  const bits = size * 8;
  const max = (1n << BigInt(signed ? bits - 1 : bits)) - 1n;
  const sorted = codes.map((code) => BigInt.asIntN(128, BigInt(code))).sort((a, b) => (a < b ? -1 : 1));
  let best: ValidRange | undefined;
  let widest = 0n;
  for (const [index, end] of sorted.entries()) {
    const start = sorted[(index + 1) % sorted.length]!;
    // Not the true width where the gap wraps around, but the bytes of `None` depend on rating it as rustc does.
    const rating = BigInt.asUintN(128, start < end ? max + start - end : start - end);
    if (rating < widest) continue;
    widest = rating;
    best = { start: BigInt.asUintN(bits, start), end: BigInt.asUintN(bits, end) };
  }
  return best;
}

export function enumCodec(int: IntegerCodec, members: readonly (readonly [string, unknown])[], open = false): Codec {
  const { wanted, accepts, get, set, type } = int.scalar;
  const codes = new Map<unknown, number | bigint>();
  const names = new Map<number | bigint, string>();
  for (const [name, given] of members) {
    const whole = typeof given === "bigint" || Number.isSafeInteger(given);
    const code = whole ? asInteger(int, given as number | bigint) : NaN;
    if (!accepts(code)) throw invalidLayout(wanted, given, name);
    codes.set(name, code);
    // C lets two names share a value; the first is the one read.
    if (!names.has(code)) names.set(code, name);
  }
  const listed = members.slice(0, NAMES_IN_MESSAGE).map(([name]) => show(name));
  const oneOf = `one of ${listed.join(", ") || "no names"}${members.length > NAMES_IN_MESSAGE ? ", …" : ""}`;
  // In any order. Of two names for one value, either may be the one that is read.
  const meaning = (): Term[] => [
    ["", int],
    ["open", open],
    ...members.map(([name]): Term => [`the value of ${show(name)}`, codes.get(name)!]),
  ];
  const traits = { kind: "enum", ...storageOf(int), meaning } as const;
  const rules: ScalarRules = {
    wanted: open ? `${oneOf}, or ${wanted}` : oneOf,
    accepts: (value) => codes.has(value) || (open && accepts(value)),
    get(view, at, little) {
      const code = get(view, at, little) as number | bigint;
      return names.get(code) ?? (open ? code : undefined);
    },
    set: (view, at, value, little) => set(view, at, (codes.get(value) ?? value) as never, little),
    few: type && !open && int.size <= 4 && codes.size <= MAX_COMPARED ? { type, codes } : undefined,
  };
  if (open) return scalarCodec("open enum", int.size, rules, { ...traits, holds: "any bytes" });
  return scalarCodec("enum", int.size, rules, { ...traits, validRange: validRangeOf(int, [...names.keys()]) });
}

/** The names and codes of an object, or of a TypeScript enum, which also maps each number back to its name. */
export const membersFrom = (members: unknown): [string, unknown][] =>
  namedEntries(members).filter(
    ([key, value]) => typeof value !== "string" || `${(members as Record<string, number>)[value]}` !== key,
  );

// A rest parameter, since inference for an optional one would forget that the options may be `undefined`.
/**
 * A C enum: an integer that is read and written by the names of its members. With `open: true` it also holds other
 * integers.
 *
 * @throws A `MemoryError`: `invalid-layout` if `int` is no integer layout, or if a member does not fit in it.
 * @example
 * const Mode = enumOf(u8, { Read: 1, Write: 2 });
 * decode(Mode, Uint8Array.of(2)); // => 'Write'
 * decode(Mode, Uint8Array.of(3)); // throws invalid-value
 */
export function enumOf<
  T extends Integer,
  const Members extends Codes<Members>,
  const Rest extends [options?: EnumOptions] = [],
>(int: T, members: Members, ...options: Rest): Enum<T, Members, IsOpen<Rest[0]>>;
export function enumOf(int: Layout, members: unknown, options?: unknown): Layout {
  const { open } = layoutOptions(options, ["open"]);
  return toLayout(enumCodec(integerCodecOf(int), membersFrom(members), switchOption(open, "open")));
}
