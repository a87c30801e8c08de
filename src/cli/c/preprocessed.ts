// Reads the output of `clang -E -dD`: the code with its macros expanded, the macros, and which file each came from.
import { canonicalPath } from "../files.js";
import { type Definitions, findDefinitions } from "./definitions.js";
import { findDeclarators } from "./file-scope.js";
import type { Location } from "./types.js";

export interface Macro {
  readonly body: string;
  readonly takesArguments: boolean;
  readonly origin: "named header" | "included header" | "compiler";
  readonly location: Location;
}

/** A function or a variable. */
export interface CSymbol {
  readonly isFunction: boolean;
  /** Whether a named header declares it. */
  readonly isOwn: boolean;
  readonly location: Location;
}

export interface Preprocessed {
  /** Those still defined at the end, in the order of their definitions. */
  readonly macros: ReadonlyMap<string, Macro>;
  /** The identifiers in the code, in the order of their first use. */
  readonly words: ReadonlySet<string>;
  /** The identifiers in the code of the named headers, and those of them that stand where a tag can. */
  readonly ownWords: ReadonlySet<string>;
  readonly ownTags: ReadonlySet<string>;
  readonly definitions: Definitions;
  readonly symbols: ReadonlyMap<string, CSymbol>;
  /** Stands in for the symbol of a function whose declaration was not recognized. */
  firstUseOf(name: string): CSymbol | undefined;
  /** All that were included, as the compiler names them. */
  readonly files: ReadonlySet<string>;
  /** Where a macro, an enumerator or a variable is declared. */
  locationOf(name: string): Location | undefined;
}

const LINE_MARKER = /^# (\d+) "(.*)"(?: ([12]))?/;
const DEFINITION = /^#(define|undef) ([^\s(]+)(\()?(.*)/;
const TOKEN = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[\w$\P{ASCII}]+|\S/gu;
/** A bracket ends an attribute, as in `struct __attribute__((packed)) tag`. */
const BEFORE_TAG = new Set(["struct", "union", "enum", ")", "]"]);

export const tokensOf = (code: string): string[] => code.match(TOKEN) ?? [];

/** A marker has each byte outside ASCII as `\303`. */
function fileIn(marker: string): string {
  const bytes = Buffer.from(marker).toString("latin1");
  const unescaped = bytes.replace(/\\(?:([0-7]{3})|(["\\]))/g, (_, octal: string | undefined, plain: string) =>
    octal ? String.fromCharCode(parseInt(octal, 8)) : plain,
  );
  return Buffer.from(unescaped, "latin1").toString();
}

const pathIn = (marker: string): string => canonicalPath(fileIn(marker));

/** The file that the source's first `#include` led to. */
export function firstIncludedFile(output: string): string | undefined {
  const marker = /^# \d+ "<stdin>".*\s+# 1 "([^<].*)" 1/m.exec(output)?.[1];
  return marker && pathIn(marker);
}

interface Source {
  readonly file: string;
  readonly origin: Macro["origin"];
}

const COMPILER: Source = { file: "", origin: "compiler" };

export function readPreprocessed(output: string, namedFiles: ReadonlySet<string | undefined>): Preprocessed {
  const macros = new Map<string, Macro>();
  const tokens: string[] = [];
  const places: { readonly location: Location; readonly isOwn: boolean }[] = [];
  const ownWords = new Set<string>();
  const ownTags = new Set<string>();
  const files = new Set<string>();
  // Only entering and leaving a file count, since `#line` can give a file any name.
  const sources: Source[] = [];
  let lineNumber = 1;

  function enter(marker: string): Source {
    if (marker.startsWith("<")) return COMPILER;
    files.add(fileIn(marker));
    return { file: fileIn(marker), origin: namedFiles.has(pathIn(marker)) ? "named header" : "included header" };
  }

  for (const line of output.split(/\r?\n/)) {
    const { file, origin } = sources.at(-1) ?? COMPILER;
    const location = { file, line: lineNumber++ };
    const [, nextLine, marker, step] = LINE_MARKER.exec(line) ?? [];
    const [, directive, name, takesArguments, body] = DEFINITION.exec(line) ?? [];
    if (nextLine) {
      lineNumber = Number(nextLine);
      if (step === "1") sources.push(enter(marker!));
      else if (step === "2") sources.pop();
    } else if (name) {
      macros.delete(name);
      // The parenthesis that opens the parameters stays in the body, which keeps the brackets balanced.
      const text = `${takesArguments ?? ""}${body}`.trim();
      if (directive === "define") macros.set(name, { body: text, takesArguments: !!takesArguments, origin, location });
    } else if (!line.trimStart().startsWith("#")) {
      const place = { location, isOwn: origin === "named header" };
      for (const token of tokensOf(line)) {
        if (place.isOwn) {
          ownWords.add(token);
          if (BEFORE_TAG.has(tokens.at(-1) ?? "")) ownTags.add(token);
        }
        tokens.push(token);
        places.push(place);
      }
    }
  }

  const definitions = findDefinitions(tokens);
  const symbols = new Map<string, CSymbol>();
  for (const { index, isFunction } of findDeclarators(tokens)) {
    const [name, place] = [tokens[index]!, places[index]!];
    if (!symbols.has(name) || (place.isOwn && !symbols.get(name)!.isOwn)) symbols.set(name, { isFunction, ...place });
  }
  const locationOf = (name: string) =>
    (places[definitions.enumerators.get(name) ?? -1] ?? macros.get(name) ?? symbols.get(name))?.location;
  function firstUseOf(name: string): CSymbol | undefined {
    const isOwn = ownWords.has(name);
    const place = places.find((each, index) => tokens[index] === name && each.isOwn === isOwn);
    return place && { isFunction: true, ...place };
  }
  return { macros, words: new Set(tokens), ownWords, ownTags, definitions, symbols, firstUseOf, files, locationOf };
}
