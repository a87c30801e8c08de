// The texts of a hand-over. Each must be written up to a NUL, within what its pointer reaches.
import { requireWritten } from "../codec/refusals.js";
import { Fault, surface } from "../memory/fault.js";
import { findNul } from "../raw/unsized.js";
import type { Block } from "./block.js";
import { pathTo, type Reached } from "./targets.js";

export interface Text extends Reached {
  readonly block: Block;
  readonly start: number;
  readonly end: number;
  readonly unitSize: number;
}

/** The end of a text's NUL. */
function requireText({ block: { store }, start, end, unitSize }: Text): number {
  store.open(end, "");
  const { bytes, base } = store;
  const nul = findNul(bytes, base + start, base + end, unitSize);
  const stop = nul < 0 ? end : nul - base + unitSize;
  requireWritten(store, start, stop, "text");
  if (nul < 0) throw new Fault("out-of-bounds", "expected text that ends in a NUL, found none", start, end);
  return stop;
}

const byUnits = (a: Text, b: Text): number =>
  a.unitSize - b.unitSize || (a.start % a.unitSize) - (b.start % b.unitSize);

/** Ascending within each block: a text that starts inside the one before ends with it, so no byte is scanned twice. */
export function requireTexts(texts: Text[]): void {
  if (texts.length > 1)
    texts.sort((a, b) => Number(a.block.address) - Number(b.block.address) || byUnits(a, b) || a.start - b.start);
  let scanned: Text | undefined;
  let stop = 0;
  for (const text of texts) {
    if (scanned?.block === text.block && byUnits(scanned, text) === 0 && text.start < stop && stop <= text.end)
      continue;
    try {
      stop = requireText((scanned = text));
    } catch (error) {
      throw surface(error, pathTo(text));
    }
  }
}
