import type { Store } from "./store.js";

/** Throws the one error as it is, or several together, so that none is swallowed. */
export function throwAll(errors: readonly unknown[]): void {
  if (errors.length > 1) throw new AggregateError(errors, "several errors while dropping; see .errors");
  if (errors.length) throw errors[0];
}

/** Un-writes a range and drops what it owned. Returns what the drop hooks threw. */
export function discard(store: Store, start: number, end: number, remember = false): unknown[] {
  store.unmark(start, end);
  return store.ledger?.drop(store, start, end, remember) ?? [];
}

/** Undoes what a failed operation wrote, then rethrows its error. */
export function rollBack(store: Store, start: number, end: number, error: unknown): never {
  throwAll([error, ...discard(store, start, end)]);
  throw error;
}
