// The note `length` may name a constant, whose value only the compiler knows.
import type { Constant } from "../c/types.js";
import { Failure } from "../failure.js";
import type { Entry, WrittenNote } from "./note.js";

export const constantsNamedIn = (entries: readonly Entry<WrittenNote>[]): string[] => [
  ...new Set(entries.flatMap(({ note }) => (typeof note.length === "string" ? note.length : []))),
];

function valueOf(name: string, where: string, constants: readonly Constant[]): number {
  const value = constants.find((constant) => constant.name === name)?.value;
  if (value === undefined) throw new Failure(`${where}: length names ${name}, which is no constant of the headers`);
  if (typeof value !== "string" && Number.isSafeInteger(Number(value)) && value > 0) return Number(value);
  throw new Failure(
    `${where}: length takes an integer from 1, and ${name} is ${typeof value === "string" ? "text" : value}`,
  );
}

/** The entries, with a number for each length. */
export const withLengths = (entries: readonly Entry<WrittenNote>[], constants: readonly Constant[]): Entry[] =>
  entries.map(({ key, where, note: { length, ...rest } }) => {
    if (length === undefined) return { key, where, note: rest };
    return {
      key,
      where,
      note: { ...rest, length: typeof length === "string" ? valueOf(length, where, constants) : length },
    };
  });
