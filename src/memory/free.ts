import { throwAll } from "./discard.js";
import { MemoryError } from "./errors.js";
import { dropBoxes } from "./ledger.js";
import { NO_BYTES, type Store } from "./store.js";

/** A store's `reopen` once it has ended. */
export const refusing =
  (reason: string) =>
  (_end: number, path: string): never => {
    throw new MemoryError("use-after-free", reason, path);
  };

/** Ends a store, and drops each boxed value that no raw copy carried elsewhere. */
export function freeStore(store: Store, refuse: ReturnType<typeof refusing>): void {
  store.pending?.();
  const { ledger } = store;
  store.attach(NO_BYTES);
  store.ledger = undefined;
  store.reopen = refuse;
  if (!ledger) return;
  const slots = ledger.slots(0, Infinity);
  ledger.forget(slots);
  throwAll(dropBoxes(slots.map(([, { box }]) => box).filter((box) => box.owners === 0)));
}
