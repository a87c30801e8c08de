import type { Region } from "../codec/codec.js";
import { printable } from "../codec/describe.js";
import { hex } from "../codec/scalar.js";
import { isSlot, regionsAt } from "../codec/slots.js";
import { openRegion } from "../codec/transfer.js";

const MAX_BYTES = 256;
const BYTES_PER_ROW = 8;

/** The bytes of a place as text, a row for each slot: `??` is unwritten, `..` is unwritten padding. */
export function draw(region: Region): string {
  const { codec, store, offset } = region;
  const title = `${codec.name}, ${codec.size} bytes`;
  try {
    openRegion(region);
  } catch (error) {
    return `${title}: ${(error as Error).message}`;
  }
  const rows: { start: number; label: string; cells: string[] }[] = [];
  for (let byte = offset; byte < offset + Math.min(codec.size, MAX_BYTES); byte++) {
    const [holder] = regionsAt(region, byte);
    const label = isSlot(holder) ? holder.path : "(padding)";
    let row = rows.at(-1);
    if (row?.label !== label || row.cells.length === BYTES_PER_ROW)
      rows.push((row = { start: byte, label, cells: [] }));
    const value = store.byteAt(byte);
    row.cells.push(value === null && !isSlot(holder) ? ".." : hex(value));
  }
  const lines = rows.map(({ start, label, cells }) =>
    `${`${start}`.padStart(5)}  ${cells.join(" ").padEnd(24)} ${printable(label)}`.trimEnd(),
  );
  if (codec.size > MAX_BYTES) lines.push(`    …  ${codec.size - MAX_BYTES} more`);
  return [title, ...lines].join("\n");
}
