// Arguments that travel as one number, and need no memory.
import {
  argumentCodec,
  type Codec,
  expected,
  hasPointers,
  MemoryError,
  type NumberType,
  Staged,
  takesNumbers,
} from "../../internals.js";
import type { Host } from "../host.js";
import { getWord, wordOf } from "../machine.js";

/** The number that a layout travels as, unless it is a struct or has a pointer to hand over. */
export const loneWordOf = (codec: Codec): NumberType | undefined => (hasPointers(codec) ? undefined : wordOf(codec));

/** The integer or float whose values a layout takes and gives as they are, so that they need no encoding. */
export function bareNumberOf(codec: Codec): Codec | undefined {
  if (codec.bigEndian) return undefined;
  const number = codec.kind === "handle" ? codec.base! : codec;
  return number.kind === "number" ? number : undefined;
}

/** C converts a constant to the type of a parameter by itself, and JavaScript does not. */
function remedyFor(word: NumberType, value: unknown): string | undefined {
  if (word.startsWith("Big") || (typeof value !== "bigint" && !Number.isInteger(value))) return undefined;
  const given = value as number | bigint;
  if (word === "Uint32" && given < 0 && given >= -(2 ** 31))
    return `JavaScript's | and ~ give signed results, so write ${typeof value === "bigint" ? "Number(flags)" : "(flags)"} >>> 0`;
  if (word === "Int32" && given >= 2 ** 31 && given < 2 ** 32) return "for the same 32 bits, write Number(flags) | 0";
  return typeof value === "bigint" && given >= -(2 ** 31) && given < 2 ** 32
    ? "for a constant of 64 bits, write Number(FLAG)"
    : undefined;
}

export function sendingNumber(host: Host, declared: Codec, path: string): (value: unknown) => number | bigint {
  const [word, codec] = [wordOf(declared)!, argumentCodec(declared, path)];
  const encode = (value: unknown): number | bigint => {
    const { view, base } = Staged.value(codec, value, path, undefined).store;
    return getWord(word, view, base);
  };
  const accepts = bareNumberOf(declared)?.scalar!.accepts;
  if (!accepts) return encode;
  const refuse = (value: unknown): number | bigint => {
    const remedy = declared.kind === "number" && remedyFor(word, value);
    if (!remedy) return encode(value);
    const wanted = `${declared.name} (${declared.scalar!.wanted})`;
    throw new MemoryError("invalid-value", `${expected(wanted, value)}; ${remedy}`, path);
  };
  if (!takesNumbers(declared)) return (value) => (accepts(value) ? (value as number | bigint) : refuse(value));
  const least = declared.signed ? -Infinity : 0;
  const { widensNumbers } = host;
  return (value) => {
    if (!Number.isSafeInteger(value) || (value as number) < least)
      return accepts(value) ? (value as bigint) : encode(value);
    return widensNumbers ? (value as number) : BigInt(value as number);
  };
}
