import type { Cell, MapInfo, Step } from "../protocol.js";

export interface ShownByte extends Cell {
  readonly changed: boolean;
  readonly faulty: boolean;
}

export interface MapState {
  readonly info: MapInfo;
  /** Ascending. A very large place has gaps. */
  readonly bytes: readonly ShownByte[];
  readonly gone: boolean;
}

/** The maps as they were after step `index`. */
export function replay(steps: readonly Step[], index: number): MapState[] {
  const maps = new Map<number, { info: MapInfo; cells: Map<number, Cell>; gone: boolean }>();
  const fresh = new Set<Cell>();
  steps.slice(0, index + 1).forEach(({ updates }, at) => {
    for (const { info, revealed, changed, gone } of updates) {
      const known = maps.get(info.id)?.cells;
      const cells = known ?? new Map<number, Cell>();
      for (const cell of [...revealed, ...changed]) cells.set(cell.offset, cell);
      maps.set(info.id, { info, cells, gone });
      if (at === index)
        for (const cell of known ? changed : revealed.filter(({ value }) => value !== null)) fresh.add(cell);
    }
  });

  const thrown = steps[index]?.thrown;
  return [...maps.values()].map(({ info, cells, gone }) => {
    const [start, end] = (thrown?.maps.includes(info.id) && thrown.range) || [0, 0];
    const bytes = [...cells.values()]
      .sort((a, b) => a.offset - b.offset)
      .map((cell) => ({ ...cell, changed: fresh.has(cell), faulty: start <= cell.offset && cell.offset < end }));
    return { info, bytes, gone };
  });
}
