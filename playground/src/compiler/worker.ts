// The TypeScript language service, off the page's thread.
import { expose } from "comlink";
import ts from "typescript";
import type { Compiled, Problem, Span } from "../protocol.js";
import { PROGRAM_FILE } from "./files.js";
import { instrument } from "./instrument.js";
import { serviceFor } from "./service.js";

export interface Explanation {
  readonly signature: string;
  readonly documentation: string;
}

export interface Suggestion {
  readonly name: string;
  readonly kind: string;
  /** 0 for the most likely. */
  readonly rank: number;
  /** The module that it must be imported from, if it is not imported yet. */
  readonly importFrom: string | undefined;
  /** Opaque to the page, which passes it back for details. */
  readonly origin: Pick<ts.CompletionEntry, "source" | "data">;
}

const PREFERENCES: ts.UserPreferences = {
  includeCompletionsForModuleExports: true,
  // With this, an entry's source is the specifier that imports it.
  allowIncompleteCompletions: true,
  quotePreference: "double",
};

const spanOf = ({ start, length }: ts.TextSpan): Span => ({ from: start, to: start + length });

const explain = ({ displayParts, documentation }: ts.QuickInfo | ts.CompletionEntryDetails): Explanation => ({
  signature: ts.displayPartsToString(displayParts),
  documentation: ts.displayPartsToString(documentation),
});

function problemOf(file: ts.SourceFile, { start = 0, length = 0, messageText }: ts.Diagnostic): Problem {
  return {
    ...spanOf({ start, length }),
    line: file.getLineAndCharacterOfPosition(start).line + 1,
    // The compiler names a type's file where two types would print alike; here there is only one library.
    message: ts.flattenDiagnosticMessageText(messageText, "\n").replace(/import\("[^"]*"\)\./g, ""),
  };
}

const compiler = {
  ready: () => true,

  compile(source: string): Compiled {
    const service = serviceFor(source);
    const program = service.getProgram()!;
    const file = program.getSourceFile(PROGRAM_FILE)!;
    const syntaxErrors = service.getSyntacticDiagnostics(PROGRAM_FILE);
    const diagnostics = [...syntaxErrors, ...service.getSemanticDiagnostics(PROGRAM_FILE)];
    const problems = diagnostics.map((each) => problemOf(file, each));
    // The compiler would emit its guess at what was meant, which is not the user's program.
    if (syntaxErrors.length) return { source, problems, script: undefined, sourceMap: "", sites: [] };
    return { source, problems, ...instrument(program, file) };
  },

  hover(source: string, position: number): (Explanation & Span) | undefined {
    const info = serviceFor(source).getQuickInfoAtPosition(PROGRAM_FILE, position);
    return info && { ...explain(info), ...spanOf(info.textSpan) };
  },

  suggest(source: string, position: number): { replaces: Span | undefined; suggestions: Suggestion[] } {
    const info = serviceFor(source).getCompletionsAtPosition(PROGRAM_FILE, position, PREFERENCES);
    const entries = info?.entries ?? [];
    const ranks = [...new Set(entries.map(({ sortText }) => sortText))].sort();
    return {
      replaces: info?.optionalReplacementSpan && spanOf(info.optionalReplacementSpan),
      suggestions: entries.map(({ name, kind, sortText, hasAction, source, data }) => ({
        name,
        kind,
        rank: ranks.indexOf(sortText),
        importFrom: hasAction ? source : undefined,
        origin: { source, data },
      })),
    };
  },

  detail(source: string, position: number, { name, origin }: Suggestion): Explanation | undefined {
    const details = serviceFor(source).getCompletionEntryDetails(
      PROGRAM_FILE,
      position,
      name,
      ts.getDefaultFormatCodeSettings("\n"),
      origin.source,
      PREFERENCES,
      origin.data,
    );
    return details && explain(details);
  },
};

export type Compiler = typeof compiler;

expose(compiler);
