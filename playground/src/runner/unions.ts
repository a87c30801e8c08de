// A place does not list the fields of a union. So the names of each union that the program declares are tried on it.
import type { Place } from "./kinds.js";
import { partAt } from "./parts.js";

const MAX_UNIONS = 100;

const declared = new Map<string, readonly string[]>();

export function declareUnion(fields: object): void {
  const names = Object.keys(fields);
  if (declared.size < MAX_UNIONS) declared.set(JSON.stringify(names), names);
}

/** The names of the fields of a slot, if it is a union. No other slot has parts. */
export function unionFieldsAt(place: Place, path: string): readonly string[] | undefined {
  const slot = declared.size ? partAt(place, path) : undefined;
  if (!slot) return undefined;
  const fitting = [...declared.values()].filter((names) => names.every((name) => partAt(slot, name)));
  return fitting.sort((a, b) => b.length - a.length)[0];
}
