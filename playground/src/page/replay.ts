import type { Cell, Ending, MapInfo, Step } from "../protocol.js";

export interface ShownByte extends Cell {
  readonly changed: boolean;
  readonly faulty: boolean;
}

export interface MapState {
  readonly info: MapInfo;
  /** Ascending. A very large place has gaps. */
  readonly bytes: readonly ShownByte[];
  readonly ending: Ending | undefined;
  /** It ended in this step. */
  readonly justEnded: boolean;
}

/** A slot's first byte is also reported when only its reading or its link has changed. */
const isSameByte = (a: Cell, b: Cell | undefined) =>
  a.value === b?.value && a.invalid === b.invalid && a.padding === b.padding;

/** The maps as they were after step `index`. */
export function replay(steps: readonly Step[], index: number): MapState[] {
  const maps = new Map<number, { info: MapInfo; cells: Map<number, Cell>; ending: Ending | undefined; at: number }>();
  const fresh = new Set<Cell>();
  steps.slice(0, index + 1).forEach(({ updates }, at) => {
    for (const { info, revealed, changed, ending } of updates) {
      const known = maps.get(info.id)?.cells;
      const cells = known ?? new Map<number, Cell>();
      for (const cell of revealed) cells.set(cell.offset, cell);
      const news = known
        ? changed.filter((cell) => !isSameByte(cell, cells.get(cell.offset)))
        : revealed.filter(({ value }) => value !== null);
      if (at === index) for (const cell of news) fresh.add(cell);
      for (const cell of changed) cells.set(cell.offset, cell);
      maps.set(info.id, { info, cells, ending, at });
    }
  });

  const thrown = steps[index]?.thrown;
  return [...maps.values()].map(({ info, cells, ending, at }) => {
    const [start, end] = (thrown?.maps.includes(info.id) && thrown.range) || [0, 0];
    const bytes = [...cells.values()]
      .sort((a, b) => a.offset - b.offset)
      .map((cell) => ({ ...cell, changed: fresh.has(cell), faulty: start <= cell.offset && cell.offset < end }));
    return { info, bytes, ending, justEnded: !!ending && at === index };
  });
}
