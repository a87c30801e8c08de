// The generated loops over the elements of an array. They touch bytes alone, so they serve only
// uniform elements, whose state is set and tested for the whole array at once.
import type { Codec } from "../codec/codec.js";
import type { Store } from "../memory/store.js";
import { compile, generating } from "./compile.js";
import type { Plan } from "./plan.js";
import { HOT_VALUES } from "./routines.js";

/** Fewer elements than this are not worth setting up a loop for. */
export const MIN_RUN = 8;
const MAX_LOOPS = 12;

export interface Run {
  /** The first element not yet handled. */
  next: number;
}

export interface StoringRun extends Run {
  /** The value at which a loop stopped, or `DECLINED` if it held none. */
  held: unknown;
}

/**
 * Handles the elements from `run.next` of an array at `origin`, until one is unusual. A loop that
 * stores also stops once `store.pending` is cleared. `subject` is the callback, or the list that a read fills.
 */
export type Loop<R extends Run = StoringRun> = (store: Store, origin: number, subject: unknown, run: R, end: number) => void;

// The value is not returned. An engine compiles a store only once it has run, and until then can do without the object.
function storing(plan: Plan, produced: string): string {
  const { first, second } = plan.writing("value");
  return `const value = ${produced};
    attempt: {
      ${first}
      if (store.pending === undefined || bytes[0] === undefined) break attempt;
      ${second}
      continue;
    }
    run.held = value;
    return;`;
}

function loading(plan: Plan, use: (value: string) => string): string {
  const { first, result } = plan.reading();
  return `attempt: { ${first} ${use(result)} } return;`;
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

const loopSource = (plan: Plan, kind: LoopKind, stride: number): string => `(store, origin, subject, run, end) => {
  const { view, bytes } = store;
  for (let index = run.next, at = origin + index * ${stride}; index < end; run.next = ++index, at += ${stride}) {
    ${BODIES[kind](plan)}
  }
}`;

/**
 * Counts `count` elements towards making a loop hot, and gives it once it is. The first few callbacks
 * get loops of their own, since an engine inlines a call only while it has one target.
 */
export function loopFor(kind: LoopKind, cell: Codec, count: number, callback?: unknown): Loop<Run> | null {
  if (!generating) return null;
  const loops = (cell.learned.loops ??= new Map<string, never>());
  let key = count >= HOT_VALUES && callback ? kind + Function.prototype.toString.call(callback) : kind;
  if (loops.size >= MAX_LOOPS && !loops.has(key)) key = kind;
  // The elements that it has seen, until it is hot.
  let loop = (loops.get(key) ?? 0) as number | Loop<Run> | false;
  if (typeof loop === "number" && (loop += count) >= HOT_VALUES)
    loop = compile<Loop<Run>>(cell, (plan) => loopSource(plan, kind, cell.size), key) ?? false;
  loops.set(key, loop);
  return typeof loop === "function" ? loop : null;
}
