// Whether a layout means on a library what it meant where it was written.
import type { TargetFacts } from "../../../types/ffi/targets.js";
import { type Codec, MemoryError } from "../../internals.js";
import type { Host } from "../host.js";
import { factsOf } from "./triples.js";

type Fact = keyof TargetFacts;

const inBits = (what: string) => (size: unknown) => `${what} of ${Number(size) * 8} bits`;

export const WORDING: Readonly<Record<Fact, (value: unknown) => string>> = {
  size_t: inBits("a size_t or an address"),
  long: inBits("a long"),
  wchar_t: inBits("a wchar_t"),
  longDouble: inBits("a long double"),
  align64: (align) => `64-bit numbers that align to ${Number(align)}`,
  bitFields: (rules) => `bit-fields by the rules of ${rules as string}`,
};

function misfitOf({ kind, size, pointer, assumes }: Codec, { pointerSize, target }: Host): string | undefined {
  if ((pointer || kind === "handle") && size !== pointerSize)
    return `expected pointers of ${pointerSize * 8} bits, found one of ${size * 8}`;
  if (!assumes) return undefined;
  const facts = factsOf(target, pointerSize);
  const fact = (Object.keys(assumes) as Fact[]).find((key) => key in facts && facts[key] !== assumes[key]);
  return fact && `expected ${WORDING[fact](facts[fact])}, found ${WORDING[fact](assumes[fact])}`;
}

/** Refuses what belongs to another target anywhere in a layout, or in what it points to. */
export function requireFit(root: Codec, host: Host, path: string): void {
  const reached = new Set([root]);
  for (const codec of reached) {
    const misfit = misfitOf(codec, host);
    if (misfit) {
      const advice = `use the ABI of this library, or import the header for its target, ${host.target}`;
      throw new MemoryError("invalid-layout", `${misfit}; ${advice}`, path);
    }
    const { pointer, base, array, fields, parts, restriction } = codec;
    const inner = array ? [array.element] : Array.from(fields ?? parts?.(undefined, 0, 0) ?? [], (part) => part.codec);
    for (const next of [...inner, pointer?.pointee(), base, restriction?.tail?.element]) if (next) reached.add(next);
  }
}
