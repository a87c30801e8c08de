import { useMemo } from "preact/hooks";
import type { Step } from "../protocol.js";
import { stateOf } from "./rows.js";

/** Each has the word for it, its classes, its glyph and its meaning. */
const ENTRIES = [
  ["written", "written", "2a", "written (hex)"],
  ["unwritten", "unwritten", "??", "unwritten"],
  ["padding", "padding", "··", "padding"],
  ["invalid", "invalid", "00", "invalid"],
  ["preset", "preset", "00", "filler, for C to write"],
  ["unchecked", "unchecked", "2a", "written, not checked"],
  ["changed", "written changed", "2a", "just changed"],
  ["read", "written read", "2a", "just read"],
  ["faulty", "unwritten faulty", "??", "error is here"],
  ["ended", "ended", "2a", "freed"],
] as const;

function looksIn(steps: readonly Step[]): Set<string> {
  const looks = new Set(["written", "unwritten", "changed"]);
  for (const { updates, thrown, read } of steps) {
    if (thrown?.range) looks.add("faulty");
    if (read?.maps.length) looks.add("read");
    for (const { revealed, changed, ending } of updates) {
      if (ending) looks.add("ended");
      for (const cell of [...revealed, ...changed]) looks.add(stateOf(cell));
    }
  }
  return looks;
}

/** Explains the looks that a run has. */
export function Legend({ steps }: { steps: readonly Step[] }) {
  const looks = useMemo(() => looksIn(steps), [steps]);
  return (
    <ul class="legend" aria-label="Legend">
      {ENTRIES.filter(([look]) => looks.has(look)).map(([, classes, glyph, meaning]) => (
        <li>
          <span class={`byte ${classes}`} aria-hidden="true">
            {glyph}
          </span>
          {meaning}
        </li>
      ))}
    </ul>
  );
}
