// Lays bytes out in rows, and folds the runs of rows in which nothing happens.
import type { Cell, Foreign } from "../protocol.js";
import type { MapState, ShownByte } from "./replay.js";

export const ROW_BYTES = 8;
/** A map of at most this many rows is shown whole. */
const SHORT_MAP = 8;
const MIN_FOLD = 2;
/** How many edges of each sort (of an error, a change, a read or a state), and how many pointers, are kept in view. */
const MAX_EDGES = 6;

export interface Row {
  readonly kind: "row";
  readonly offset: number;
  readonly bytes: readonly ShownByte[];
}

export type Line =
  | Row
  | { readonly kind: "fold"; readonly offset: number; readonly rows: readonly Row[] }
  | { readonly kind: "gap"; readonly offset: number; readonly size: number };

export type ByteState = "written" | "unwritten" | "padding" | "invalid" | Foreign;

export const stateOf = ({ padding, invalid, value, foreign }: Cell): ByteState =>
  padding ? "padding" : invalid ? "invalid" : (foreign ?? (value === null ? "unwritten" : "written"));

/** Splits a list wherever a neighbour does not belong with the one before. */
export function runsOf<T>(items: readonly T[], together: (before: T, item: T) => boolean): [T, ...T[]][] {
  const runs: [T, ...T[]][] = [];
  items.forEach((item, index) => {
    if (index && together(items[index - 1]!, item)) runs.at(-1)!.push(item);
    else runs.push([item]);
  });
  return runs;
}

/** The rows on both sides of each place where `trait` changes. */
function edges(rows: readonly Row[], trait: (row: Row) => unknown): Row[] {
  const runs = runsOf(rows, (before, row) => trait(before) === trait(row));
  return runs.slice(1, MAX_EDGES + 1).flatMap((run, index) => [runs[index]!.at(-1)!, run[0]]);
}

const statesIn = ({ bytes }: Row) => [...new Set(bytes.filter(({ padding }) => !padding).map(stateOf))].sort().join();

/** The row in which each field starts. Of an array, only the first element counts. */
function rowsWithNewFields(rows: readonly Row[]): Set<Row> {
  const firsts = new Map<string, Row>();
  for (const row of rows)
    for (const { path, padding } of row.bytes) {
      const field = path.replace(/(?<=^|\.)\d+(?=\.|$)/g, "0");
      if (!padding && !firsts.has(field)) firsts.set(field, row);
    }
  return new Set(firsts.values());
}

function rowsToShow(rows: readonly Row[]): Set<Row | undefined> {
  if (rows.length <= SHORT_MAP) return new Set(rows);
  const withSlots = rows.filter(({ bytes }) => bytes.some(({ padding }) => !padding));
  const marked = (["faulty", "changed", "read"] as const).flatMap((flag) => {
    const hasFlag = (row: Row) => row.bytes.some((byte) => byte[flag]);
    return edges(rows, hasFlag).filter(hasFlag);
  });
  const pointers = rows.filter(({ bytes }) => bytes.some(({ link }) => link));
  const linked = [...pointers.filter(({ bytes }) => bytes.some(({ link }) => link?.dangling)), ...pointers].slice(
    0,
    MAX_EDGES,
  );
  return new Set([
    ...rowsWithNewFields(withSlots),
    withSlots.at(-1),
    ...linked,
    ...marked,
    ...edges(withSlots, statesIn),
  ]);
}

/** `opened` holds the offsets of rows that the user unfolded. */
export function linesOf({ info, bytes }: MapState, opened: ReadonlySet<number>): Line[] {
  const rowOf = ({ offset }: ShownByte) => Math.floor((offset - info.offset) / ROW_BYTES);
  const rows = runsOf(bytes, (a, b) => rowOf(a) === rowOf(b)).map((bytes): Row => ({
    kind: "row",
    offset: bytes[0].offset,
    bytes,
  }));
  const shown = rowsToShow(rows);
  const isShown = (row: Row) => shown.has(row) || opened.has(row.offset);

  let next = info.offset;
  return runsOf(rows, (a, b) => a.offset + ROW_BYTES === b.offset && isShown(a) === isShown(b)).flatMap((run) => {
    const { offset } = run[0];
    const gap: Line[] = offset > next ? [{ kind: "gap", offset: next, size: offset - next }] : [];
    next = offset + run.length * ROW_BYTES;
    return isShown(run[0]) || run.length < MIN_FOLD ? [...gap, ...run] : [...gap, { kind: "fold", offset, rows: run }];
  });
}
