// Long runs of written bytes. Scanning their bits takes a third as long as copying the bytes, so the
// last run of each store is remembered.
import { clearings, findBit } from "./bits.js";

const MIN_REMEMBERED = 65_536;

const lastRuns = /* @__PURE__ */ new WeakMap<Int32Array, { start: number; end: number; clearings: number }>();

export function rememberRun(bits: Int32Array, start: number, end: number): void {
  if (end - start >= MIN_REMEMBERED) lastRuns.set(bits, { start, end, clearings });
}

export function isWrittenRun(bits: Int32Array, start: number, end: number): boolean {
  const run = end - start >= MIN_REMEMBERED ? lastRuns.get(bits) : undefined;
  if (run?.clearings === clearings && run.start <= start && end <= run.end) return true;
  if (findBit(bits, start, end, false) < end) return false;
  rememberRun(bits, start, end);
  return true;
}
