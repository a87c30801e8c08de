// A note may name a constant or a function, which only the compiler knows.
import type { Declarations, NamedInNotes } from "../c/read-headers.js";
import type { CFunction } from "../c/types.js";
import { Failure } from "../failure.js";
import type { Entry, Note, WrittenNote } from "./note.js";

const namesAmong = (values: readonly unknown[]): string[] => [
  ...new Set(values.filter((value) => typeof value === "string")),
];

export const namedIn = (entries: readonly Entry<WrittenNote>[]): NamedInNotes => ({
  constants: namesAmong(entries.flatMap(({ note }) => [note.length, note.ok?.value])),
  functions: namesAmong(entries.flatMap(({ note }) => [note.drop, note.throws])),
});

function integerOf(name: string, where: string, { namedConstants }: Declarations): bigint {
  const value = namedConstants.find((constant) => constant.name === name)?.value;
  if (value === undefined) throw new Failure(`${where} names ${name}, which is no constant of the headers`);
  if (typeof value === "bigint" || Number.isInteger(value)) return BigInt(value);
  throw new Failure(`${where} takes an integer, and ${name} is ${typeof value === "string" ? "text" : value}`);
}

function lengthOf(name: string, where: string, declarations: Declarations): number {
  const length = Number(integerOf(name, where, declarations));
  if (Number.isSafeInteger(length) && length > 0) return length;
  throw new Failure(`${where} takes an integer from 1, and ${name} is ${length}`);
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
  entries.map(({ key, where, note: { length, ok, drop, throws, ...rest } }) => {
    const note: Note = {
      ...rest,
      ...(length !== undefined && {
        length: typeof length === "string" ? lengthOf(length, `${where}: length`, declarations) : length,
      }),
      ...(ok && {
        ok: {
          ...ok,
          value: typeof ok.value === "string" ? integerOf(ok.value, `${where}: ok`, declarations) : ok.value,
        },
      }),
      ...(drop !== undefined && { drop: functionOf(drop, `${where}: drop`, declarations) }),
      ...(throws !== undefined && {
        throws: typeof throws === "string" ? functionOf(throws, `${where}: throws`, declarations) : throws,
      }),
    };
    return { key, where, note };
  });
