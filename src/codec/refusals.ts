// The refusals that every kind of layout shares.
import { expected, MemoryError } from "../memory/errors.js";
import { Fault } from "../memory/fault.js";
import type { Store } from "../memory/store.js";

export const invalidLayout = (wanted: string, found: unknown, path = ""): MemoryError =>
  new MemoryError("invalid-layout", expected(wanted, found), path);

export const invalidSlot = (detail: string, offset: number, size: number): Fault =>
  new Fault("invalid-value", detail, offset, offset + size);

export const invalidValue = (wanted: string, found: unknown, offset: number, size: number): Fault =>
  invalidSlot(expected(wanted, found), offset, size);

export function requireWritten(store: Store, start: number, end: number, name: string): void {
  const gap = store.find(start, end, false);
  if (gap < end) {
    const loading = store.isPrivate ? "" : ", or use unsafeLoad if other code wrote these bytes";
    throw new Fault(
      "uninit-read",
      `expected ${name}, found unwritten bytes; write the slot before reading it${loading}`,
      gap,
      store.find(gap, end, true),
    );
  }
}
