import type { ArrayRules, Reading } from "../codec/codec.js";
import { bitsRepeat } from "../memory/bit-patterns.js";
import { within } from "../memory/fault.js";
import { allocateList } from "../memory/lists.js";
import { isWrittenRun } from "../memory/long-runs.js";
import { takingShortcuts } from "../memory/shortcuts.js";
import type { Store } from "../memory/store.js";
import { tryRead } from "./access.js";
import { loopFor, MIN_RUN } from "./loops.js";
import { checkRoutine, DECLINED } from "./routines.js";

/** An array's `decode`. */
export function readElements(
  { cell, length }: ArrayRules,
  store: Store,
  offset: number,
  reading: Reading,
  checked: boolean,
): unknown[] | undefined {
  const stride = cell.size;
  const values = reading.builds ? allocateList(length) : undefined;
  // With nothing to build, elements that have no bytes or need none all give one verdict.
  const end = values || (stride && cell.needsWrite) ? length : Math.min(length, 1);
  const run = { next: 0 };
  try {
    if (takingShortcuts && cell.uniform && stride && end >= MIN_RUN) {
      // One element shows which bytes are needed; if the state repeats, the others have them too.
      const first = cell.decode(store, offset, reading, checked);
      if (values) values[0] = first;
      run.next++;
      const start = store.base + offset;
      const stop = start + length * stride;
      checked ||= cell.dense ? isWrittenRun(store.bits, start, stop) : bitsRepeat(store.bits, start, stride, stop);
      if (checked && !values && cell.alwaysValid) return undefined;
      if (checked && values) loopFor("readLoop", cell, length)?.(store, start, values, run, length);
    }
    for (; run.next < end; run.next++) {
      const at = offset + run.next * stride;
      if (values) {
        const value = tryRead(cell, store, at);
        values[run.next] = value === DECLINED ? cell.decode(store, at, reading, checked) : value;
      } else if (!checkRoutine(cell)?.(store, at)) {
        cell.decode(store, at, reading, checked);
      }
    }
  } catch (error) {
    throw within(error, run.next);
  }
  return values;
}
