// The generated loops over the elements of an array. They touch bytes alone, so they serve only
// uniform elements, whose state is set and tested for the whole array at once.
import type { Codec } from "../codec/codec.js";
import { SHARES_BYTE_ORDER } from "../codec/typed-arrays.js";
import type { Store } from "../memory/store.js";
import { compile, generating } from "./compile.js";
import type { Plan } from "./plan.js";
import { DECLINED, HOT_VALUES } from "./routines.js";

/** Fewer elements than this are not worth setting up a loop for. */
export const MIN_RUN = 8;
const MAX_LOOPS = 24;

export interface Run {
  /** The first element not yet handled. */
  next: number;
}

/**
 * Handles the elements from `run.next` of an array at `origin`, until one is unusual. A loop that
 * stores gives the value that it then held, or `DECLINED`, and also stops once `store.pending` is cleared.
 * `subject` is the callback, or the list that a read fills.
 */
export type Loop = (store: Store, origin: number, subject: unknown, run: Run, end: number) => unknown;

function storing(plan: Plan, produced: string): string {
  const { first, second } = plan.writing("value");
  return `const value = ${produced};
    attempt: {
      ${first}
      if (store.pending === undefined || bytes[0] === undefined) break attempt;
      ${second}
      continue;
    }
    return value;`;
}

function loading(plan: Plan, use: (value: string) => string): string {
  const { first, result } = plan.reading();
  return `attempt: { ${first} ${use(result)} } return ${plan.constant(DECLINED)};`;
}

const BODIES = {
  fill: (plan: Plan) => storing(plan, "subject(index)"),
  read: (plan: Plan) => loading(plan, (value) => `subject[index] = ${value}; continue;`),
  check: (plan: Plan) => loading(plan, () => "continue;"),
  // The inner label would repeat the outer one, so the old value leaves its block first.
  update: (plan: Plan) =>
    `var old; loaded: { ${loading(plan, (value) => `old = ${value}; break loaded;`)} } ${storing(plan, "subject(old, index)")}`,
};

export type LoopKind = keyof typeof BODIES;

function loopSource(plan: Plan, kind: LoopKind, stride: number): string {
  const body = BODIES[kind](plan);
  const arrays = [...plan.arrays].map(
    (type) =>
      `const ${type} = new ${type}Array(bytes.buffer, bytes.byteOffset + origin, end * ${stride} / ${type}Array.BYTES_PER_ELEMENT);`,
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

/**
 * Counts `count` elements towards making a loop hot, and gives it once it is. The first few callbacks
 * get loops of their own, since an engine inlines a call only while it has one target.
 */
export function loopFor(kind: LoopKind, cell: Codec, address: number, count: number, callback?: unknown): Loop | null {
  if (!generating) return null;
  const loops = (cell.learned.loops ??= new Map<string, never>());
  // Making the typed arrays costs as much as storing some hundred elements.
  const long = count >= HOT_VALUES;
  const indexed = long && address % 8 === 0 && SHARES_BYTE_ORDER;
  const shared = `${kind} ${indexed}`;
  let key = long && callback ? shared + Function.prototype.toString.call(callback) : shared;
  if (loops.size >= MAX_LOOPS && !loops.has(key)) key = shared;
  // The elements that it has seen, until it is hot.
  let loop = (loops.get(key) ?? 0) as number | Loop | false;
  if (typeof loop === "number" && (loop += count) >= HOT_VALUES)
    loop = compile<Loop>(cell, (plan) => loopSource(plan, kind, cell.size), indexed, key) ?? false;
  loops.set(key, loop);
  return typeof loop === "function" ? loop : null;
}
