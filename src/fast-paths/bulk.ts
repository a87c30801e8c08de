// The generated loops over the elements of an array. Those for uniform elements touch bytes alone,
// since the state of such an array is set and tested all at once.
import type { NumberType } from "../codec/code.js";
import type { Codec, Region } from "../codec/codec.js";
import { SHARES_BYTE_ORDER } from "../codec/typed-arrays.js";
import type { Store } from "../memory/store.js";
import { compile, generating } from "./compile.js";
import { type Plan, widthOf } from "./plan.js";
import { HOT_VALUES, writing } from "./routines.js";

/** Fewer elements than this are not worth setting up a loop for. */
export const MIN_RUN = 8;
const MAX_LOOPS = 16;

export interface Run {
  /** The first element not yet handled. */
  next: number;
}

export interface StoringRun extends Run {
  /** The value at which a loop stopped, or `DECLINED` if it held none. */
  held: unknown;
}

/**
 * Handles the elements from `run.next` of an array at `origin`, until one is unusual. A loop that stores
 * bytes alone also stops once `store.pending` is cleared. `subject` is the callback, or the list that a read fills.
 */
export type Loop<R extends Run = StoringRun> = (
  store: Store,
  origin: number,
  subject: unknown,
  run: R,
  end: number,
) => void;

// The value is not returned. An engine compiles a store only once it has run, and until then can do without the object.
const STOP = "run.held = value; return;";

/** `anyView` names a view of the store, which has no elements once its buffer is detached or has shrunk. */
function storing(plan: Plan, cell: Codec, produced: string, anyView: () => string): string {
  const { first, second } = plan.writing(cell);
  return `const value = ${produced};
    attempt: {
      ${first}
      if (store.pending === undefined || ${anyView()}[0] === undefined) break attempt;
      ${second}
      continue;
    }
    ${STOP}`;
}

function loading(plan: Plan, cell: Codec, use: (value: string) => string): string {
  const { first, result } = plan.reading(cell);
  return `attempt: { ${first} ${use(result)} } return;`;
}

const BODIES = {
  fill: (plan, cell, anyView) => storing(plan, cell, "subject(index)", anyView),
  read: (plan, cell) => loading(plan, cell, (value) => `subject[index] = ${value}; continue;`),
  check: (plan, cell) => loading(plan, cell, () => "continue;"),
  // The inner label would repeat the outer one, so the old value leaves its block first.
  update: (plan, cell, anyView) =>
    `var old; loaded: { ${loading(plan, cell, (value) => `old = ${value}; break loaded;`)} } ${storing(plan, cell, "subject(old, index)", anyView)}`,
} satisfies Record<string, (plan: Plan, cell: Codec, anyView: () => string) => string>;

/** Elements that are not uniform have only `fill`. */
export type LoopKind = keyof typeof BODIES;

/** With `aligned`, wide numbers go through typed arrays, which cost less than a DataView. */
function uniformLoop(plan: Plan, kind: LoopKind, cell: Codec, aligned: boolean): string {
  const stride = cell.size;
  const types = new Set<NumberType>();
  plan.elementOf = (type, offset) => {
    const width = widthOf(type);
    if (!aligned || width < 4 || offset % width || stride % width) return undefined;
    types.add(type);
    return `${type}[(index * ${stride / width} + ${offset / width}) | 0]`;
  };
  const body = BODIES[kind](plan, cell, () => [...types][0] ?? "bytes");
  const arrays = [...types].map(
    (type) =>
      `const ${type} = new ${type}Array(bytes.buffer, bytes.byteOffset + origin, end * ${stride / widthOf(type)});`,
  );
  return `(store, origin, subject, run, end) => {
    const { view, bytes } = store;
    ${arrays.join("")}
    for (let index = run.next; index < end; run.next = ++index) {
      const at = origin + index * ${stride};
      ${body}
    }
  }`;
}

const markingLoop = (plan: Plan, cell: Codec): string => `(store, origin, subject, run, end) => {
  const start = origin - store.base;
  for (let index = run.next; index < end; run.next = ++index) {
    const offset = start + index * ${cell.size}, value = subject(index);
    ${writing(plan, cell, "continue")}
    ${STOP}
  }
}`;

function compileLoop(kind: LoopKind, cell: Codec, aligned: boolean, variant: string): Loop<Run> | null {
  return compile((plan) => (cell.uniform ? uniformLoop(plan, kind, cell, aligned) : markingLoop(plan, cell)), variant);
}

/**
 * Counts `count` elements towards making a loop hot, and gives it once it is. The first few callbacks
 * get loops of their own, since an engine inlines a call only while it has one target.
 */
export function loopFor(
  kind: LoopKind,
  cells: Omit<Region, "path">,
  count: number,
  callback?: unknown,
): Loop<Run> | null {
  if (!generating) return null;
  const { codec, store, offset } = cells;
  const loops = (codec.learned.loops ??= new Map<string, never>());
  // Making the typed arrays costs as much as storing some hundred elements.
  const long = count >= HOT_VALUES;
  const aligned = long && SHARES_BYTE_ORDER && (store.bytes.byteOffset + store.base + offset) % 8 === 0;
  const shared = `${kind} ${aligned}`;
  let key = long && callback ? shared + Function.prototype.toString.call(callback) : shared;
  if (loops.size >= MAX_LOOPS && !loops.has(key)) key = shared;
  // The elements that it has seen, until it is hot.
  let loop = (loops.get(key) ?? 0) as number | Loop<Run> | false;
  if (typeof loop === "number" && (loop += count) >= HOT_VALUES) loop = compileLoop(kind, codec, aligned, key) ?? false;
  loops.set(key, loop);
  return typeof loop === "function" ? loop : null;
}
