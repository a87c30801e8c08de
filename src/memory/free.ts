import { throwAll } from "./discard.js";
import { MemoryError } from "./errors.js";
import { dropBoxes } from "./ledger.js";
import { NO_BYTES, type Store } from "./store.js";

/** Ends a store, and drops each boxed value that no raw copy carried elsewhere. */
export function freeStore(store: Store): void {
  store.pending?.();
  const { ledger } = store;
  store.attach(NO_BYTES);
  store.ledger = undefined;
  store.reopen = (_end, path) => {
    throw new MemoryError("use-after-free", "the memory was freed; use it before free()", path);
  };
  if (!ledger) return;
  const slots = ledger.slots(0, Infinity);
  ledger.forget(slots);
  throwAll(dropBoxes(slots.map(([, { box }]) => box).filter((box) => box.owners === 0)));
}
