// The generated loops over the uniform elements of an array. They touch bytes alone, since the state of
// such an array is set and tested all at once.
import type { LayoutCache } from "../codec/cache.js";
import type { NumberType } from "../codec/code.js";
import type { Codec } from "../codec/codec.js";
import { SHARES_BYTE_ORDER } from "../codec/typed-arrays.js";
import { generating } from "./compile.js";
import { type RoutineBuilder, widthOf } from "./routine-builder.js";
import { warm } from "./routines.js";

/** Fewer elements than this are not worth setting up a loop for. */
export const MIN_RUN = 8;

// The value is not returned. An engine compiles a store only once it has run, and until then can do without the object.
function storing(builder: RoutineBuilder, cell: Codec, produced: string, anyView: () => string): string {
  const { first, second } = builder.writing(cell);
  return `const value = ${produced};
    attempt: {
      ${first}
      if (store.pending === undefined || ${anyView()}[0] === undefined) break attempt;
      ${second}
      continue;
    }
    run.held = value;
    return;`;
}

function loading(builder: RoutineBuilder, cell: Codec, use: (value: string) => string): string {
  const { first, result } = builder.reading(cell);
  return `attempt: { ${first} ${use(result)} } return;`;
}

/** `anyView` names a view of the store, which has no elements once its buffer is detached or has shrunk. */
const BODIES = {
  fillLoop: (builder, cell, anyView) => storing(builder, cell, "subject(index)", anyView),
  readLoop: (builder, cell) => loading(builder, cell, (value) => `subject[index] = ${value}; continue;`),
  // The inner label would repeat the outer one, so the old value leaves its block first.
  updateLoop: (builder, cell, anyView) =>
    `var old; loaded: { ${loading(builder, cell, (value) => `old = ${value}; break loaded;`)} } ${storing(builder, cell, "subject(old, index)", anyView)}`,
} satisfies Record<string, (builder: RoutineBuilder, cell: Codec, anyView: () => string) => string>;

type LoopName = keyof typeof BODIES;

/** Wide numbers go through typed arrays, which cost less than a DataView. Where those would be misaligned, the loop does nothing. */
function loopSource(builder: RoutineBuilder, name: LoopName, cell: Codec): string {
  const stride = cell.size;
  const types = new Set<NumberType>();
  builder.elementOf = (type, offset) => {
    const width = widthOf(type);
    if (!SHARES_BYTE_ORDER || width < 4 || cell.align < width || offset % width) return undefined;
    types.add(type);
    return `${type}[(index * ${stride / width} + ${offset / width}) | 0]`;
  };
  const body = BODIES[name](builder, cell, () => [...types][0] ?? "bytes");
  const arrays = [...types].map(
    (type) => `if (start % ${widthOf(type)} !== 0) return;
      const ${type} = new ${type}Array(bytes.buffer, start, end * ${stride / widthOf(type)});`,
  );
  return `(store, origin, subject, run, end) => {
    const { view, bytes } = store, start = bytes.byteOffset + origin;
    ${arrays.join("")}
    for (let index = run.next; index < end; run.next = ++index) {
      const at = origin + index * ${stride};
      ${body}
    }
  }`;
}

/** Counts `count` elements towards making their layout hot, and gives a loop once it is. */
export const loopFor = (name: LoopName, cell: Codec, count: number): LayoutCache[LoopName] =>
  generating ? warm(cell, name, (builder) => loopSource(builder, name, cell), (cell.cache.usesInRuns += count)) : null;
