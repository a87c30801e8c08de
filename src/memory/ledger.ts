import { Fault } from "./fault.js";
import { OffsetMap } from "./offset-map.js";

export const BOX_BYTES = 8;

/** Each takes some 130 bytes of heap beside the value itself. */
export const MAX_BOXES = 2 ** 24;

export const tooManyBoxes = (start: number, end: number): Fault =>
  new Fault("limit", `one memory holds at most ${MAX_BOXES} boxed values; spread them over several`, start, end);

/** What a ledger needs of the store that it belongs to. */
interface Store {
  ledger: Ledger | undefined;
  unmark(start: number, end: number): void;
}

/** One boxed value. Raw copies of its slot share it, so that it ends once however many there are. */
export interface Box {
  value: unknown;
  readonly drop: ((value: unknown) => void) | undefined;
  live: boolean;
  /** How many slots answer for dropping it. */
  owners: number;
}

interface Entry {
  readonly box: Box;
  readonly owns: boolean;
}

type Slot = readonly [offset: number, entry: Entry];

/** Stands where a value was, so that a later read is told apart from one of fresh memory. */
const MOVED: Entry = { box: { value: undefined, drop: undefined, live: false, owners: 0 }, owns: false };

/** The boxed values of one store, by offset. They live here and not in the bytes, which cannot forge one. */
export class Ledger {
  readonly #entries = new OffsetMap<Entry>();

  /** Puts a value in a draft. It gains its first owner when the draft is copied into place. */
  add(offset: number, value: unknown, drop: Box["drop"]): void {
    if (this.#entries.size >= MAX_BOXES) throw tooManyBoxes(offset, offset + BOX_BYTES);
    this.#entries.set(offset, { box: { value, drop, live: true, owners: 0 }, owns: false });
  }

  boxAt(offset: number): Box | undefined {
    return this.#entries.get(offset)?.box;
  }

  /** The slots that share a byte with the range, ascending. */
  slots(start: number, end: number): Slot[] {
    return start < end ? this.#entries.between(start - BOX_BYTES + 1, end) : [];
  }

  /** The slots that a copy of the range carries. One that reaches outside it stays where it is. */
  inside(start: number, end: number): Slot[] {
    return this.#entries.between(start, end - BOX_BYTES + 1);
  }

  /** Explains an unwritten byte by a move, if the range being read saw one. */
  blameMove(fault: Fault, start: number, end: number): Fault {
    if (!this.slots(start, end).some(([, entry]) => !entry.box.live)) return fault;
    const blamed = movedFault(fault.start, fault.end);
    blamed.path = fault.path;
    return blamed;
  }

  /** Clears a range that is about to be overwritten, unless that would lose a value that needs a drop. */
  evict(start: number, end: number, incoming: readonly Slot[] = []): void {
    this.forget(this.requireNoLeak(start, end, incoming));
  }

  /** Gives the slots that overwriting a range would remove. */
  requireNoLeak(start: number, end: number, incoming: readonly Slot[] = []): Slot[] {
    const outgoing = this.slots(start, end);
    if (this.#entries.size - outgoing.length + incoming.length > MAX_BOXES) throw tooManyBoxes(start, end);
    if (outgoing.length === 0) return outgoing;
    const change = new Map<Box, number>();
    for (const [, { box, owns }] of incoming) if (owns) change.set(box, (change.get(box) ?? 0) + 1);
    for (const [offset, { box, owns }] of outgoing) {
      if (!owns) continue;
      const net = (change.get(box) ?? 0) - 1;
      change.set(box, net);
      if (box.live && box.drop && box.owners + net === 0) {
        throw new Fault(
          "leak",
          "this would overwrite a value that still needs its drop; take, replace or drop it first",
          offset,
          offset + BOX_BYTES,
        );
      }
    }
    return outgoing;
  }

  /** The ledger's share of `copyRange`. A method, so that a program without `boxed` bundles none of it. */
  copy(source: Store, from: number, target: Store, to: number, count: number, owning: boolean): void {
    const carried = source.ledger?.inside(from, from + count) ?? [];
    const incoming = carried.map(([offset, { box }]): Slot => [offset - from + to, { box, owns: owning && box.live }]);
    const ledger = (target.ledger ??= new Ledger());
    ledger.evict(to, to + count, incoming);
    for (const [offset, entry] of incoming) {
      if (entry.owns) entry.box.owners++;
      ledger.#entries.set(offset, entry);
    }
  }

  /** Removes slots without ending their values. */
  forget(slots: readonly Slot[]): void {
    for (const [offset, entry] of slots) {
      if (entry.owns) entry.box.owners--;
      this.#entries.delete(offset);
    }
  }

  /** Leaves slots unwritten, their values having gone elsewhere. A slot written since is left alone. */
  vacate(store: Store, slots: readonly Slot[]): void {
    for (const slot of slots) {
      const [offset, entry] = slot;
      if (this.#entries.get(offset) !== entry) continue;
      this.forget([slot]);
      this.#entries.set(offset, MOVED);
      store.unmark(offset, offset + BOX_BYTES);
    }
  }

  /**
   * Ends the values in a range and runs their hooks, ascending, after all of them are unwritten.
   * Returns what the hooks threw. `remember` makes a later read `use-after-move`.
   */
  drop(store: Store, start: number, end: number, remember: boolean): unknown[] {
    const slots = this.slots(start, end);
    if (remember) this.vacate(store, slots);
    else this.forget(slots);
    return dropBoxes(slots.map(([, { box }]) => box));
  }
}

/** Ends every box before the first hook runs, so that no hook can reach one. Returns what they threw. */
export function dropBoxes(boxes: readonly Box[]): unknown[] {
  const ended = boxes.flatMap((box) => (box.live ? [{ drop: box.drop, value: endBox(box) }] : []));
  const errors: unknown[] = [];
  for (const { drop, value } of ended) {
    try {
      drop?.(value);
    } catch (error) {
      errors.push(error);
    }
  }
  return errors;
}

/** Ends a box and lets go of its value, which no stale copy of the slot then keeps alive. */
export function endBox(box: Box): unknown {
  const { value } = box;
  box.live = false;
  box.value = undefined;
  return value;
}

export const movedFault = (start: number, end: number): Fault =>
  new Fault("use-after-move", "the value was moved out or dropped; write the slot again before using it", start, end);
