import { boxed } from "maybe-uninit";

/** A boxed layout that records its drops. The hook throws for each value in `failing`. */
export function tracked(failing: unknown[] = []) {
  const dropped = [];
  const Resource = boxed({
    drop(value) {
      dropped.push(value);
      if (failing.includes(value)) throw new Error(`drop ${value}`);
    },
  });
  return { Resource, dropped };
}

export const flattenErrors = (error) =>
  error instanceof AggregateError ? error.errors.flatMap(flattenErrors) : [error];

/** The messages of what an action throws, with an `AggregateError` taken apart. */
export function messagesOf(action: () => unknown) {
  try {
    action();
  } catch (error) {
    return flattenErrors(error).map(({ message }) => message);
  }
  return [];
}
