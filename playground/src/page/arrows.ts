/** A line in the margin, between two heights. */
export interface Arrow {
  readonly from: number;
  readonly to: number;
  readonly look: string;
  readonly lane: number;
}

export const LANES = 3;

const overlap = (a: Omit<Arrow, "lane">, b: Arrow) =>
  Math.min(a.from, a.to) <= Math.max(b.from, b.to) && Math.min(b.from, b.to) <= Math.max(a.from, a.to);

/** Short arrows go innermost, so that few cross. Those for which no lane is free share the last. */
export function assignLanes(arrows: readonly Omit<Arrow, "lane">[]): Arrow[] {
  const placed: Arrow[] = [];
  for (const arrow of arrows.toSorted((a, b) => Math.abs(a.to - a.from) - Math.abs(b.to - b.from))) {
    const taken = placed.filter((other) => overlap(arrow, other)).map(({ lane }) => lane);
    let lane = 0;
    while (lane < LANES - 1 && taken.includes(lane)) lane++;
    placed.push({ ...arrow, lane });
  }
  return placed;
}
