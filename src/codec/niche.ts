// Where an option can store `null` in bit patterns that its value never uses. The choices follow
// rustc, so that the bytes are those of Rust's `Option`.
import { memoized } from "../memory/memoized.js";
import type { Codec, Niche } from "./codec.js";

const wrap = (size: number, value: bigint): bigint => BigInt.asUintN(size * 8, value);

const spareValues = ({ size, range }: Niche): bigint => wrap(range.width ?? size, range.start - range.end - 1n);

/** Of equal niches rustc takes the first, unless that lies inside the struct and the last is nearer its end. */
function chooseAmongEquals(first: Niche, last: Niche, size: number): Niche {
  const behind = ({ offset, range, size: width }: Niche): number => size - offset - (range.width ?? width);
  return first.offset > 0 && last.offset > behind(first) ? last : first;
}

/** The slot in a layout with the most unused values. A layout that occurs many times in another is searched once. */
export const largestNiche = /* @__PURE__ */ memoized(searchNiche);

function searchNiche(codec: Codec): Niche | undefined {
  const { size, bigEndian, validRange: range, parts, leftover } = codec;
  if (leftover) return leftover.niche;
  if (range) {
    const niche = { offset: 0, size, bigEndian, range };
    return spareValues(niche) ? niche : undefined;
  }
  if (!parts || codec.opaque) return undefined;
  let first: Niche | undefined;
  let last: Niche | undefined;
  for (const part of parts(undefined, 0, 0)) {
    const found = largestNiche(part.codec);
    if (found && (!first || spareValues(found) >= spareValues(first))) {
      last = { ...found, offset: part.offset + found.offset };
      if (!first || spareValues(found) > spareValues(first)) first = last;
    }
    // All elements of an array are alike, and of a tagged union only the tag is always there.
    if (codec.array || !codec.group) break;
  }
  return first && chooseAmongEquals(first, last!, size);
}

/** Takes one unused value next to the valid range, from the side that gets to 0 sooner. */
export function reserve(niche: Niche): { readonly code: bigint; readonly rest: Niche | undefined } {
  const { size, range } = niche;
  const { start, end } = range;
  const below = start <= end && start > 0n && start <= wrap(size, -1n) - end;
  const code = wrap(size, below ? start - 1n : end + 1n);
  const rest = { ...niche, range: below ? { ...range, start: code } : { ...range, end: code } };
  return { code, rest: spareValues(rest) ? rest : undefined };
}
