// Gives each slot of a map its name and its value.
import type { Reading } from "../protocol.js";
import type { ShownByte } from "./replay.js";
import { runsOf } from "./rows.js";

export interface Slot {
  readonly bytes: readonly [ShownByte, ...ShownByte[]];
  readonly path: string;
  readonly padding: boolean;
  /** What follows the path in its label: the fields of a union, or that it is the tag of an option. */
  readonly remark: string | undefined;
  /** Its own value. */
  readonly value: string | undefined;
  /** The value of a part that starts with this slot, where the slots in that have none of their own. */
  readonly whole: Reading | undefined;
}

export const isInside = (path: string, outer: string): boolean => !outer || `${path}.`.startsWith(`${outer}.`);

/** A path that starts with an index would read as an offset. */
export const labelOf = (path: string): string => path.replace(/^\d+(?=\.|$)/, "[$&]") || "value";

/** A slot's label, without the start of its path that a heading above it gives. */
export function nameOf({ path, padding, remark }: Slot, heading = ""): string {
  if (padding) return "padding";
  const rest = heading ? path.slice(heading.length + 1) : path;
  return !remark ? labelOf(rest) : rest ? `${labelOf(rest)} (${remark})` : `(${remark})`;
}

const sameSlot = (a: ShownByte, b: ShownByte) => a.padding === b.padding && (a.padding || a.path === b.path);

export function slotsOf(bytes: readonly ShownByte[]): Slot[] {
  const runs = runsOf(bytes, sameSlot);
  const filled = runs.filter(([{ padding }]) => !padding);
  const following = new Map(filled.map((run, index) => [run, filled[index + 1]?.[0]]));
  const shownWhole = new Set<string>();
  const tags = new Map<string, number>();
  return runs.map((run) => {
    const [{ path, padding, reading, fields }] = run;
    const next = following.get(run);
    // The tag of an option has the option's own path, and the value comes next.
    const isTag = !!next && isInside(next.path, path);
    if (isTag) tags.set(path, (tags.get(path) ?? 0) + 1);
    const isOwn = reading?.path === path && !isTag;
    const isWhole = reading && !isOwn && next?.path !== path && !shownWhole.has(reading.path);
    if (isWhole) shownWhole.add(reading.path);
    return {
      bytes: run,
      path,
      padding,
      remark: isTag ? `tag${tags.get(path) === 1 ? "" : ` ${tags.get(path)}`}` : fields?.join(" | "),
      value: isOwn ? reading.text : undefined,
      whole: isWhole ? reading : undefined,
    };
  });
}

/** The start that some paths share, short of the last name in any. */
export function sharedStart(paths: readonly string[]): string {
  const [first = [], ...others] = paths.map((path) => path.split(".").slice(0, -1));
  const differs = first.findIndex((name, index) => others.some((other) => other[index] !== name));
  return first.slice(0, differs < 0 ? undefined : differs).join(".");
}
