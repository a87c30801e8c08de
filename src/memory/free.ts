import { throwAll } from "./discard.js";
import { dropBoxes } from "./ledger.js";
import { type Ending, NO_BYTES, type Store } from "./store.js";

/** Ends a store, and drops each boxed value that no raw copy carried elsewhere. */
export function freeStore(store: Store, ending: Ending = "freed"): void {
  store.pending?.();
  const { ledger } = store;
  store.attach(NO_BYTES);
  store.ledger = undefined;
  store.state = ending;
  store.source = undefined;
  if (!ledger) return;
  const slots = ledger.slots(0, Infinity);
  ledger.forget(slots);
  throwAll(dropBoxes(slots.map(([, { box }]) => box).filter((box) => box.owners === 0)));
}
