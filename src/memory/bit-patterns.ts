// The state of an array of like records repeats, so it can be set and checked in bulk.
import { bitsAt, copyBits } from "./bits.js";
import { takingShortcuts } from "./shortcuts.js";

/** Repeats the `period` bits at `start` up to `end`. */
export function repeatBits(bits: Int32Array, start: number, period: number, end: number): void {
  let done = period;
  while (start + done < end) {
    const to = start + done;
    const count = Math.min(done, end - to);
    if (takingShortcuts && done % 32 === 0 && count >= 128) {
      // Source and target sit alike within their words, so the middle moves as whole words.
      const head = -to & 31;
      const words = Math.floor((count - head) / 32);
      const moved = head + words * 32;
      copyBits(bits, start, bits, to, head);
      bits.copyWithin((to + head) / 32, (start + head) / 32, (start + head) / 32 + words);
      copyBits(bits, start + moved, bits, to + moved, count - moved);
    } else {
      copyBits(bits, start, bits, to, count);
    }
    done += count;
  }
}

function repeatsBetween(bits: Int32Array, from: number, period: number, end: number): boolean {
  for (let at = from; at < end; at += 32) {
    const differences = bitsAt(bits, at) ^ bitsAt(bits, at - period);
    if (end - at < 32 ? differences << (at - end) : differences) return false;
  }
  return true;
}

export function bitsRepeat(bits: Int32Array, start: number, period: number, end: number): boolean {
  // 32 periods are `period` whole words, so past the first 32 the words themselves repeat.
  const first = Math.ceil(start / 32) + period;
  const last = Math.floor(end / 32);
  if (!takingShortcuts || first >= last) return repeatsBetween(bits, start + period, period, end);
  for (let word = first; word < last; word++) if (bits[word] !== bits[word - period]) return false;
  return repeatsBetween(bits, start + period, period, first * 32) && repeatsBetween(bits, last * 32, period, end);
}
