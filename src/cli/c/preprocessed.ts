// Reads the output of `clang -E -dD`: the code with its macros expanded, the macros, and which file each came from.
import { canonicalPath } from "../files.js";
import { type Definitions, findDefinitions } from "./definitions.js";

export interface Macro {
  readonly body: string;
  readonly takesArguments: boolean;
  readonly origin: "named header" | "included header" | "compiler";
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
}

const LINE_MARKER = /^# \d+ "(.*)"(?: ([12]))?/;
const DEFINITION = /^#(define|undef) ([^\s(]+)(\()?(.*)/;
const TOKEN = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[\w$\P{ASCII}]+|\S/gu;
/** A bracket ends an attribute, as in `struct __attribute__((packed)) tag`. */
const BEFORE_TAG = new Set(["struct", "union", "enum", ")", "]"]);

export const tokensOf = (code: string): string[] => code.match(TOKEN) ?? [];

const pathIn = (marker: string): string => canonicalPath(marker.replace(/\\(["\\])/g, "$1"));

/** The file that the source's first `#include` led to. */
export function firstIncludedFile(output: string): string | undefined {
  const marker = /^# \d+ "<stdin>".*\s+# 1 "([^<].*)" 1/m.exec(output)?.[1];
  return marker && pathIn(marker);
}

export function readPreprocessed(output: string, namedFiles: ReadonlySet<string | undefined>): Preprocessed {
  const macros = new Map<string, Macro>();
  const tokens: string[] = [];
  const ownWords = new Set<string>();
  const ownTags = new Set<string>();
  // Only entering and leaving a file count, since `#line` can give a file any name.
  const origins: Macro["origin"][] = [];

  for (const line of output.split(/\r?\n/)) {
    const origin = origins.at(-1) ?? "compiler";
    const [, file, step] = LINE_MARKER.exec(line) ?? [];
    const [, directive, name, takesArguments, body] = DEFINITION.exec(line) ?? [];
    if (step === "1") {
      origins.push(
        file!.startsWith("<") ? "compiler" : namedFiles.has(pathIn(file!)) ? "named header" : "included header",
      );
    } else if (step === "2") {
      origins.pop();
    } else if (name) {
      macros.delete(name);
      // The parenthesis that opens the parameters stays in the body, which keeps the brackets balanced.
      if (directive === "define")
        macros.set(name, { body: `${takesArguments ?? ""}${body}`.trim(), takesArguments: !!takesArguments, origin });
    } else if (!line.startsWith("#")) {
      for (const token of tokensOf(line)) {
        if (origin === "named header") {
          ownWords.add(token);
          if (BEFORE_TAG.has(tokens.at(-1) ?? "")) ownTags.add(token);
        }
        tokens.push(token);
      }
    }
  }
  return { macros, words: new Set(tokens), ownWords, ownTags, definitions: findDefinitions(tokens) };
}
