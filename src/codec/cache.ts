// What the fast paths keep for a layout. None of it changes a result.
import type { Store } from "../memory/store.js";
import type { Codec, Draft, PathEnd } from "./codec.js";
import type { Peeled } from "./wrappers.js";

/** What becomes of the state of padding when bytes are adopted. Another place may hold data there, and need it kept. */
export type Padding = "kept" | "forgotten";

export interface Run {
  /** The first element not yet handled. */
  next: number;
  /** The value at which a storing loop stopped, or `DECLINED` if it held none. */
  held?: unknown;
}

/**
 * Handles the elements from `run.next` of an array at `origin`, until one is unusual. A loop that stores
 * also stops once `store.pending` is cleared. `subject` is the callback, or the list that a read fills.
 */
export type Loop = (store: Store, origin: number, subject: unknown, run: Run, end: number) => void;

/** Generated code, which is `undefined` until the layout is hot, and `null` if there can be none. */
type Generated<Routine> = Routine | null | undefined;

export class LayoutCache {
  /** The values handled so far one at a time, and as elements of a long array. */
  uses = 0;
  usesInRuns = 0;
  write: Generated<(store: Store, offset: number, value: unknown) => boolean>;
  read: Generated<(store: Store, offset: number) => unknown>;
  check: Generated<(store: Store, offset: number, adopt?: Padding) => boolean>;
  fillLoop: Generated<Loop>;
  readLoop: Generated<Loop>;
  updateLoop: Generated<Loop>;
  paths: Map<string, PathEnd> | undefined;
  /** Reads and writes by a path that `get` and `set` did not serve, since those were last made. */
  lookUps = 0;
  /** How many paths those two know. */
  compiledPaths = 0;
  get: ((whole: Codec, store: Store, offset: number, path: unknown) => unknown) | undefined;
  set: ((whole: Codec, store: Store, offset: number, path: unknown, value: unknown) => void) | undefined;
  dataMask: Int32Array | undefined;
  draft: Draft | undefined;
  /** Where each run of padding starts and ends. */
  paddingRuns: number[] | undefined;
  peeled: Peeled | undefined;
  /** The same bytes, for the values that an argument of a call may have. */
  asArgument: Codec | undefined;
  /** An arena's map of where the pointers are. */
  pointers: unknown;
}
