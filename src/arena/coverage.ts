// A set of byte offsets, as a binary tree over all 2^32 of them. Adding a range takes a bounded number of
// steps however it overlaps the earlier ones, which keeps a hand-over linear.

/** None of its range, all of it, or its two halves. */
export type Coverage = undefined | "all" | [Coverage, Coverage];

/** Adds a range, and gives the new set. `gaps` gains the start and the end of each piece that was not in it. */
export function cover(set: Coverage, start: number, end: number, gaps: number[], low = 0, high = 2 ** 32): Coverage {
  if (set === "all" || end <= low || high <= start) return set;
  if (set === undefined && start <= low && high <= end) {
    if (gaps.at(-1) === low) gaps[gaps.length - 1] = high;
    else gaps.push(low, high);
    return "all";
  }
  const middle = (low + high) / 2;
  const halves = set ?? [undefined, undefined];
  halves[0] = cover(halves[0], start, end, gaps, low, middle);
  halves[1] = cover(halves[1], start, end, gaps, middle, high);
  return halves[0] === "all" && halves[1] === "all" ? "all" : halves;
}
