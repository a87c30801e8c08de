import { Fault, joinPath, MemoryError } from "../internals.js";

/** The error for a refusal about an argument itself, which lies at no offset. Any other error passes through. */
export const placed = (error: unknown, path: string): unknown =>
  error instanceof Fault ? new MemoryError(error.kind, error.detail, joinPath(path, error.path)) : error;

/** Runs a step of the core that knows no path and runs no user code, and gives its error one. */
export function at<Result>(path: string, step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof MemoryError) || error.path) throw placed(error, path);
    throw new MemoryError(error.kind, error.message.slice(error.message.indexOf(": ") + 2), path);
  }
}
