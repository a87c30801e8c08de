import type { Boxed } from "../../types/layouts/boxed.js";
import { defineCodec } from "../codec/define.js";
import { toLayout } from "../codec/layout-value.js";
import { invalidLayout, invalidSlot, requireWritten } from "../codec/refusals.js";
import { type Box, BOX_BYTES, endBox, Ledger, movedFault } from "../memory/ledger.js";
import { knownOptions } from "../memory/options.js";

/** The options of `boxed`. */
export interface BoxedOptions<V> {
  /** Releases a value. It runs once, unless the value is moved out first. */
  readonly drop?: (value: V) => void;
}

/**
 * Holds any JavaScript value, and takes 8 bytes. The place owns the value: `drop` runs once, unless the value is moved
 * out.
 *
 * @throws A `MemoryError`: `invalid-layout` for an unknown option, or a `drop` that is no function.
 * @example
 * const closed: string[] = [];
 * const File = boxed<string>({ drop: (name) => closed.push(name) });
 * init(File, "log.txt").drop();
 * closed; // => [ 'log.txt' ]
 */
export function boxed<V>(options?: BoxedOptions<V>): Boxed<V> {
  const drop = knownOptions(options ?? undefined, ["drop"], "invalid-layout").drop as Box["drop"];
  if (drop !== undefined && typeof drop !== "function") throw invalidLayout("a function for drop", drop);
  return toLayout(
    defineCodec({
      kind: "boxed",
      name: "boxed",
      size: BOX_BYTES,
      align: BOX_BYTES,
      holds: "a box",
      encode({ store }, offset, value) {
        (store.ledger ??= new Ledger()).add(offset, value, drop);
        store.mark(offset, offset + BOX_BYTES);
      },
      decode(store, offset, reading) {
        const end = offset + BOX_BYTES;
        const { ledger } = store;
        const box = ledger?.boxAt(offset);
        if (box && (!box.live || reading.moves?.boxes.has(box))) throw movedFault(offset, end);
        requireWritten(store, offset, end, "a boxed value");
        if (!ledger || !box)
          throw invalidSlot(
            "expected a boxed value, found plain bytes; only a write of a value makes one",
            offset,
            BOX_BYTES,
          );
        if (reading.moves) {
          const slots = ledger.slots(offset, end);
          reading.moves.boxes.add(box);
          reading.moves.steps.push(() => {
            endBox(box);
            ledger.vacate(store, slots);
          });
        }
        return box.value;
      },
    }),
  );
}
