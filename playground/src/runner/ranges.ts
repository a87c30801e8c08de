import type { Range } from "../protocol.js";

/** Joins neighbouring offsets. */
export function rangesOf(offsets: Iterable<number>): Range[] {
  const ranges: [number, number][] = [];
  for (const offset of [...offsets].sort((a, b) => a - b)) {
    if (ranges.at(-1)?.[1] === offset) ranges.at(-1)![1]++;
    else ranges.push([offset, offset + 1]);
  }
  return ranges;
}
