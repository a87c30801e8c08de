// One bit for each byte of memory, set once that byte is written. Positions go up to 2^32, which
// the 32-bit operators wrap to 0, so no function here shifts an exclusive end.

/** Counts the calls that may have cleared a bit anywhere. While it stands still, what was written still is. */
export let clearings = 0;

export const createBits = (count: number): Int32Array => new Int32Array(Math.ceil(count / 32));

/** The lowest `count` bits, for a `count` from 1 to 32. */
export const lowMask = (count: number): number => (-1 >>> -count) | 0;

export function setBits(bits: Int32Array, start: number, end: number, written: boolean): void {
  if (start >= end) return;
  const first = start >>> 5;
  const last = (end - 1) >>> 5;
  const head = -1 << start;
  const tail = ~(-2 << (end - 1));
  const fill = written ? -1 : 0;
  if (!written) clearings++;
  if (first === last) {
    blend(bits, first, head & tail, fill);
  } else {
    blend(bits, first, head, fill);
    if (last - first > 1) bits.fill(fill, first + 1, last);
    blend(bits, last, tail, fill);
  }
}

function blend(bits: Int32Array, word: number, mask: number, value: number): void {
  bits[word] = (bits[word]! & ~mask) | (value & mask);
}

/** The first position from `start` whose bit equals `written`, or `end`. */
export function findBit(bits: Int32Array, start: number, end: number, written: boolean): number {
  if (start >= end) return end;
  const flip = written ? 0 : -1;
  const last = (end - 1) >>> 5;
  let word = start >>> 5;
  let hits = (bits[word]! ^ flip) & (-1 << start);
  while (hits === 0 && word < last) hits = bits[++word]! ^ flip;
  return hits === 0 ? end : Math.min(end, word * 32 + 31 - Math.clz32(hits & -hits));
}

/** Visits each longest run of positions whose bits equal `written`. */
export function eachRun(
  bits: Int32Array,
  start: number,
  end: number,
  written: boolean,
  visit: (start: number, end: number) => void,
): void {
  while ((start = findBit(bits, start, end, written)) < end) {
    visit(start, (start = findBit(bits, start, end, !written)));
  }
}

/** The 32 bits from `position`. */
export function bitsAt(bits: Int32Array, position: number): number {
  const word = position >>> 5;
  const low = bits[word]! >>> position;
  return position & 31 && word + 1 < bits.length ? low | (bits[word + 1]! << -position) : low | 0;
}

/** Whether the bits of `mask` are set, counting from `position`. */
export const hasMask = (bits: Int32Array, position: number, mask: number): boolean =>
  (bitsAt(bits, position) & mask) === mask;

/** Sets the bits of `mask`, counting from `position`, and clears the others of `span`. */
export function putMask(bits: Int32Array, position: number, span: number, mask: number): void {
  const word = position >>> 5;
  // In two steps, since a shift by 32 would be one by 0.
  const spilled = (span >>> 1) >>> ~position;
  if (mask !== span) clearings++;
  bits[word] = (bits[word]! & ~(span << position)) | (mask << position);
  if (spilled !== 0) bits[word + 1] = (bits[word + 1]! & ~spilled) | ((mask >>> 1) >>> ~position);
}

export function copyBits(source: Int32Array, from: number, target: Int32Array, to: number, count: number): void {
  clearings++;
  if (source === target && to > from && to < from + count) {
    source = source.slice(from >>> 5, ((from + count - 1) >>> 5) + 1);
    from &= 31;
  }
  while (count > 0) {
    const step = Math.min(count, 32 - (to & 31));
    blend(target, to >>> 5, lowMask(step) << to, bitsAt(source, from) << to);
    from += step;
    to += step;
    count -= step;
  }
}
