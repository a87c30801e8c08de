// What an editor shows for a program with a cursor, `^`, in it.
import ts from "typescript";
import { CONSUMER_OPTIONS, pathOf } from "../support/compile.js";

const textOf = (parts: ts.SymbolDisplayPart[]) => ts.displayPartsToString(parts).replace(/\s+/g, " ");

/** An editor whose file starts with `prelude`. */
export function editor(prelude: string) {
  const file = pathOf("editor");
  let text = "";
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => CONSUMER_OPTIONS,
    getScriptFileNames: () => [file],
    getScriptVersion: (path) => (path === file ? text : ""),
    getScriptSnapshot: (path) => ts.ScriptSnapshot.fromString(path === file ? text : ts.sys.readFile(path)),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });

  function cursorIn(code: string) {
    text = (prelude + code).replace("^", "");
    return prelude.length + code.indexOf("^");
  }

  return {
    hover: (code: string) => textOf(service.getQuickInfoAtPosition(file, cursorIn(code)).displayParts),

    /** The prose under the hover's signature, and its tags. */
    documentation(code: string) {
      const { documentation, tags = [] } = service.getQuickInfoAtPosition(file, cursorIn(code));
      return [textOf(documentation), ...tags.map(({ name, text }) => `@${name} ${textOf(text)}`)].join(" ");
    },

    completions: (code: string) =>
      service
        .getCompletionsAtPosition(file, cursorIn(code), {})
        ?.entries.map(({ name }) => name)
        .sort(),

    /** The parameters of the signature that the editor picks. */
    parameters(code: string) {
      const { items, selectedItemIndex } = service.getSignatureHelpItems(file, cursorIn(code), {});
      return items[selectedItemIndex].parameters.map(({ displayParts }) => textOf(displayParts)).join(", ");
    },
  };
}
