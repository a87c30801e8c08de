import { joinPath, MemoryError, type MemoryErrorKind } from "./errors.js";

/**
 * A refusal on its way out of a nested value, gathering its path. It is not a `MemoryError`, so that
 * one thrown by a user's getter or test passes through untouched, and it records no stack, so that
 * `isInit` stays cheap.
 */
export class Fault {
  path = "";

  constructor(
    readonly kind: MemoryErrorKind,
    readonly detail: string,
    readonly start: number,
    readonly end: number,
  ) {}
}

export function within(error: unknown, key: string | number): unknown {
  if (error instanceof Fault) error.path = joinPath(`${key}`, error.path);
  return error;
}

/** The error for a refusal of an argument itself, which lies at no offset. Any other error passes through. */
export const placed = (error: unknown, path: string): unknown =>
  error instanceof Fault ? new MemoryError(error.kind, error.detail, joinPath(path, error.path)) : error;

/** Turns a fault into the error that a user sees; `shift` moves its range into the user's memory. */
export const surface = (error: unknown, path: string, shift = 0): unknown =>
  error instanceof Fault
    ? new MemoryError(error.kind, error.detail, joinPath(path, error.path), [error.start + shift, error.end + shift])
    : error;
