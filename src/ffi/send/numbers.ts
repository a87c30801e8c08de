// Arguments that travel as one number, and need no memory.
import { argumentCodec, type Codec, hasPointers, type NumberType, Staged, takesNumbers } from "../../internals.js";
import type { Host } from "../host.js";
import { getWord, wordOf } from "../machine.js";

/** The number that a layout travels as, unless it is a struct or has a pointer to hand over. */
export const loneWordOf = (codec: Codec): NumberType | undefined => (hasPointers(codec) ? undefined : wordOf(codec));

/** The integer or float whose values a layout takes and gives as they are, so that they need no encoding. */
export function bareNumberOf(codec: Codec): Codec | undefined {
  if (codec.bigEndian) return undefined;
  return codec.kind === "number" ? codec : codec.kind === "handle" ? codec.base : undefined;
}

export function sendingNumber(host: Host, declared: Codec, path: string): (value: unknown) => number | bigint {
  const [word, codec] = [wordOf(declared)!, argumentCodec(declared, path)];
  const encode = (value: unknown): number | bigint => {
    const { view, base } = Staged.value(codec, value, path, undefined).store;
    return getWord(word, view, base);
  };
  const accepts = bareNumberOf(declared)?.scalar!.accepts;
  if (!accepts) return encode;
  if (!takesNumbers(declared)) return (value) => (accepts(value) ? (value as number | bigint) : encode(value));
  const least = declared.signed ? -Infinity : 0;
  const { widensNumbers } = host;
  return (value) => {
    if (!Number.isSafeInteger(value) || (value as number) < least)
      return accepts(value) ? (value as bigint) : encode(value);
    return widensNumbers ? (value as number) : BigInt(value as number);
  };
}
