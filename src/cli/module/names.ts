import { IMPORTS_THAT_WIN } from "./imports.js";

/** Words that no parameter can have as its name. */
const KEYWORDS =
  `await break case catch class const continue debugger default delete do else enum export extends false finally for
  function if implements import in instanceof interface let new null package private protected public return static
  super switch this throw true try typeof var void while with yield arguments eval`.split(/\s+/);

/** Further words that a module cannot give to both a constant and a type, or that it needs for itself. */
const MODULE_WORDS =
  `any as bigint boolean infer intrinsic keyof number object readonly string symbol undefined unique unknown
  Object exports globalThis Infinity NaN require __esModule __proto__`.split(/\s+/);

/** Hands out names. One that is taken gets `_` added until it is free. */
export class Names {
  readonly #taken: Set<string>;
  readonly #counts = new Map<string, number>();

  constructor(taken: Iterable<string>) {
    this.#taken = new Set(taken);
  }

  [Symbol.iterator](): Iterator<string> {
    return this.#taken.values();
  }

  has(name: string): boolean {
    return this.#taken.has(name);
  }

  claim(wanted: string): string {
    let name = wanted;
    while (this.#taken.has(name)) name += "_";
    this.#taken.add(name);
    return name;
  }

  /** `pad0`, then `pad1` and so on. */
  next(prefix: "anon" | "bits" | "pad"): string {
    const count = this.#counts.get(prefix) ?? 0;
    this.#counts.set(prefix, count + 1);
    return this.claim(`${prefix}${count}`);
  }
}

/** C allows a few characters in a name that JavaScript does not. */
export const asIdentifier = (name: string): string => name.replace(/^[^\p{ID_Start}$_]|[^\p{ID_Continue}$]/gu, "_");

export const moduleNames = (taken: readonly string[]): Names =>
  new Names([...KEYWORDS, ...MODULE_WORDS, ...IMPORTS_THAT_WIN, ...taken]);

export const parameterNames = (): Names => new Names(KEYWORDS);

/** Only CommonJS output forbids a declaration of this name, so programs in ES modules may import it. */
export const isExportable = (cName: string | undefined): boolean => cName === "Object";

/** Of two things with one name, the earlier keeps it. No renamed thing takes the C name of another. */
export function nameAll<T extends { readonly name: string }>(things: readonly T[], names: Names): Map<T, string> {
  const given = new Map<T, string>();
  for (const thing of things)
    if (thing.name === asIdentifier(thing.name) && !names.has(thing.name)) given.set(thing, names.claim(thing.name));
  for (const thing of things) if (!given.has(thing)) given.set(thing, names.claim(asIdentifier(thing.name)));
  return given;
}
