// What `console.log` prints for a layout, and what a wrong declared size reports.
import type { Codec } from "./codec.js";

/** The key that Node, Deno and Bun call for `console.log`. */
export const PRINT: symbol = /* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom");

/** Escaped, so that a field's name cannot send control codes to a terminal. */
export const printable = (name: string): string => JSON.stringify(name).slice(1, -1);

function labelOf({ name, array, restriction }: Codec): string {
  if (!array) return name;
  return `${name}(${labelOf(array.element)}${restriction ? "" : `, ${array.length}`})`;
}

export function describe(codec: Codec): string {
  const title = `${labelOf(codec)}, ${codec.size} bytes, aligned to ${codec.align}`;
  if (!codec.fields?.length) return title;
  const rows = codec.fields.map(({ key, codec, offset }) => [
    `${offset}`,
    `${codec.size}`,
    printable(`${key}`),
    labelOf(codec),
  ]);
  const width = rows.reduce((widest, row) => Math.max(widest, row[2]!.length), 4);
  const lines = [["offset", "size", "name", "layout"], ...rows].map(
    ([offset, size, name, label]) => `${offset!.padStart(8)} ${size!.padStart(6)}  ${name!.padEnd(width)}  ${label}`,
  );
  return [title, ...lines].join("\n");
}
