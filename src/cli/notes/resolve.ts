// A note may name a constant or a function, which only the compiler knows.
import type { Declarations, NamedInNotes } from "../c/read-headers.js";
import type { CFunction, Constant } from "../c/types.js";
import { Failure } from "../failure.js";
import type { Entry, Note, WrittenNote } from "./note.js";

export function namedIn(entries: readonly Entry<WrittenNote>[]): NamedInNotes {
  const under = (...notes: (keyof WrittenNote)[]) => [
    ...new Set(
      entries.flatMap(({ note }) => notes.map((name) => note[name]).filter((value) => typeof value === "string")),
    ),
  ];
  return { constants: under("length"), functions: under("drop", "throws") };
}

function valueOf(name: string, where: string, constants: readonly Constant[]): number {
  const value = constants.find((constant) => constant.name === name)?.value;
  if (value === undefined) throw new Failure(`${where}: length names ${name}, which is no constant of the headers`);
  if (typeof value !== "string" && Number.isSafeInteger(Number(value)) && value > 0) return Number(value);
  throw new Failure(
    `${where}: length takes an integer from 1, and ${name} is ${typeof value === "string" ? "text" : value}`,
  );
}

function functionOf(name: string, where: string, { namedFunctions }: Declarations): CFunction {
  if (!namedFunctions) throw new Failure(`${where} needs --functions`);
  const found = namedFunctions.get(name);
  if (typeof found === "object") return found;
  throw new Failure(
    found
      ? `${where} names ${name}, which cannot be called, since ${found}`
      : `${where} names ${name}, which is no function of the headers; if another header declares it, add -- -include <header>`,
  );
}

/** The entries, with what each name stands for. */
export const resolved = (entries: readonly Entry<WrittenNote>[], declarations: Declarations): Entry[] =>
  entries.map(({ key, where, note: { length, drop, throws, ...rest } }) => {
    const note: Note = {
      ...rest,
      ...(length !== undefined && {
        length: typeof length === "string" ? valueOf(length, where, declarations.namedConstants) : length,
      }),
      ...(drop !== undefined && { drop: functionOf(drop, `${where}: drop`, declarations) }),
      ...(throws !== undefined && {
        throws: typeof throws === "string" ? functionOf(throws, `${where}: throws`, declarations) : throws,
      }),
    };
    return { key, where, note };
  });
