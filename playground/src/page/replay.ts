import type { Cell, Crossing, Ending, MapInfo, Marked, ObjectState, Range, Step } from "../protocol.js";

export interface ShownByte extends Cell {
  readonly changed: boolean;
  readonly faulty: boolean;
  readonly read: boolean;
}

export interface MapState {
  readonly info: MapInfo;
  /** Ascending. A very large place has gaps. */
  readonly bytes: readonly ShownByte[];
  readonly ending: Ending | undefined;
  /** It ended in this step. */
  readonly justEnded: boolean;
  readonly object: ObjectState | undefined;
  /** This step's error is about it as a whole. */
  readonly blamed: boolean;
  /** Its part in this step's call of foreign code. */
  readonly crossing: (Omit<Crossing, "maps"> & Crossing["maps"][number]) | undefined;
}

export const within = ([start, end]: Range, { offset }: Cell): boolean => start <= offset && offset < end;

/** A slot's first byte is also reported when only its reading or its link has changed. */
const isSameByte = (a: Cell, b: Cell | undefined) =>
  a.value === b?.value && a.invalid === b.invalid && a.padding === b.padding;

interface Known {
  readonly info: MapInfo;
  readonly cells: Map<number, Cell>;
  readonly ending: Ending | undefined;
  readonly object: ObjectState | undefined;
  /** The step of its last update. */
  readonly at: number;
}

/** Applies a step to the maps, and gives the bytes that it changed. */
function apply(maps: Map<number, Known>, { updates, crossing }: Step, at: number): Cell[] {
  return updates.flatMap(({ info, revealed, changed, ending, object }) => {
    const known = maps.get(info.id)?.cells;
    const cells = known ?? new Map<number, Cell>();
    for (const cell of revealed) cells.set(cell.offset, cell);
    const news = known
      ? changed.filter((cell) => !isSameByte(cell, cells.get(cell.offset)))
      : [...revealed, ...changed].filter(({ value }) => value !== null && crossing?.phase !== "given");
    for (const cell of changed) cells.set(cell.offset, cell);
    maps.set(info.id, { info, cells, ending, object, at });
    return news.filter(({ foreign }) => foreign !== "preset");
  });
}

/** The maps as they were after step `index`. */
export function replay(steps: readonly Step[], index: number): MapState[] {
  const maps = new Map<number, Known>();
  let news: Cell[] = [];
  for (let at = 0; at <= index; at++) news = apply(maps, steps[at]!, at);
  const fresh = new Set(news);

  const { thrown, read, crossing } = steps[index]!;
  return [...maps.values()].map(({ info, cells, ending, object, at }) => {
    const marks = (marked: Marked | undefined, cell: Cell) =>
      !!marked?.range && marked.maps.includes(info.id) && within(marked.range, cell);
    const part = crossing?.maps.find(({ id }) => id === info.id);
    const bytes = [...cells.values()]
      .sort((a, b) => a.offset - b.offset)
      .map((cell) => ({
        ...cell,
        // C may write the value that a byte has already.
        changed: fresh.has(cell) || !!part?.wrote.some((range) => within(range, cell)),
        faulty: marks(thrown, cell),
        read: marks(read, cell),
      }));
    return {
      info,
      bytes,
      ending,
      object,
      justEnded: !!ending && at === index,
      blamed: !!thrown?.maps.includes(info.id) && !thrown.range && !!object,
      crossing: part && { ...crossing!, ...part },
    };
  });
}

/** The last step after which some value is left to see. Many programs end by moving out or freeing all that they made. */
export function lastStepWithValues(steps: readonly Step[]): number {
  const maps = new Map<number, Known>();
  const filled = new Set<number>();
  let last = steps.length - 1;
  steps.forEach((step, at) => {
    apply(maps, step, at);
    for (const { info, ending, object } of step.updates) {
      const hasValue =
        !ending && object !== "ending" && [...maps.get(info.id)!.cells.values()].some(({ value }) => value !== null);
      if (hasValue) filled.add(info.id);
      else filled.delete(info.id);
    }
    if (filled.size) last = at;
  });
  return last;
}
