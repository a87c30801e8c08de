import { MemoryError } from "maybe-uninit";

/** The `MemoryError` that an action throws. Anything else fails the test. */
export function refusal(action: () => unknown): MemoryError {
  try {
    action();
  } catch (error) {
    if (error instanceof MemoryError) return error;
    throw error;
  }
  throw new Error("expected a MemoryError, but nothing was thrown");
}

export const kindOf = (action: () => unknown) => refusal(action).kind;
