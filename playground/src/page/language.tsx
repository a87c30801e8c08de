// Hovers and completion, from the language service.
import {
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
  pickedCompletion,
} from "@codemirror/autocomplete";
import { activateHover, type EditorView, hoverTooltip, keymap } from "@codemirror/view";
import { render } from "preact";
import type { Explanation, Suggestion } from "../compiler/worker.js";
import { CodeText } from "./code-text.js";
import { ask } from "./compiler.js";

/** TypeScript's kinds, as CodeMirror's icons. */
const ICONS: Record<string, string> = {
  const: "constant",
  let: "variable",
  var: "variable",
  parameter: "variable",
  alias: "variable",
  string: "text",
  module: "namespace",
};

/** A compiler that fails is reported beside the program, and not again for each hover. */
const noAnswer = () => undefined;

function explanationView({ signature, documentation }: Explanation): HTMLElement {
  const dom = document.createElement("div");
  dom.className = "explanation";
  render(
    <>
      {documentation
        .split("\n\n")
        .filter(Boolean)
        .map((paragraph) => (
          <p>{paragraph.split("`").map((text, index) => (index % 2 ? <code>{text}</code> : text))}</p>
        ))}
      <pre>
        <CodeText code={signature} />
      </pre>
    </>,
    dom,
  );
  return dom;
}

const hovers = hoverTooltip(
  async (view, position) => {
    const info = await ask((compiler) => compiler.hover(view.state.doc.toString(), position)).catch(noAnswer);
    return info ? { pos: info.from, end: info.to, create: () => ({ dom: explanationView(info) }) } : null;
  },
  { hideOnChange: true },
);

function hoverAtCursor(view: EditorView): boolean {
  activateHover(view, view.state.selection.main.head, 1, {
    until: (change) => change.docChanged || !!change.selection,
  });
  return true;
}

/** Adds a name to the last list of imports from its module in some text, or else starts such a list. */
function importing(text: string, name: string, module: string): { from: number; insert: string } {
  const lists = [...text.matchAll(/^(import \{[^{}/]*[\w$]),?\s*\} from ["'](.*?)["']/gm)];
  const list = lists.findLast(([, , from]) => from === module);
  if (list) return { from: list.index + list[1]!.length, insert: `, ${name}` };
  return { from: 0, insert: `import { ${name} } from "${module}";\n` };
}

async function complete(context: CompletionContext): Promise<CompletionResult | null> {
  if (!context.explicit && !context.matchBefore(/[\w$."']/)) return null;
  const source = context.state.doc.toString();
  const { pos } = context;
  const answer = await ask((compiler) => compiler.suggest(source, pos)).catch(noAnswer);
  const word = context.matchBefore(/[\w$]*/)!;
  // After a closing quote, or in a number, anything could follow and nothing is wanted.
  const unwanted = /^\d/.test(word.text) || (context.matchBefore(/["']/) && answer?.suggestions[0]?.kind !== "string");
  if (!answer || (unwanted && !context.explicit)) return null;

  const detailOf = (suggestion: Suggestion) =>
    ask((compiler) => compiler.detail(source, pos, suggestion)).catch(noAnswer);
  const end = answer.replaces?.to ?? pos;
  const rest = source.slice(pos, end);
  // One change, so that no key can come between the name and its import.
  const applying =
    ({ name, kind, importFrom }: Suggestion) =>
    (view: EditorView, completion: Completion, from: number, to: number) => {
      // A path is replaced whole. What follows the cursor in a name may be the next word.
      const replacesRest = kind === "string" ? /["'`]/.test(source[end] ?? "") : name.endsWith(rest);
      const imports = importFrom ? [importing(view.state.doc.sliceString(0, from), name, importFrom)] : [];
      const changes = view.state.changes([
        ...imports,
        { from, to: replacesRest ? to + rest.length : to, insert: name },
      ]);
      view.dispatch({
        changes,
        selection: { anchor: from + (imports[0]?.insert.length ?? 0) + name.length },
        annotations: pickedCompletion.of(completion),
        userEvent: "input.complete",
      });
    };
  return {
    from: answer.replaces?.from ?? word.from,
    validFor: /^[\w$]*$/,
    options: answer.suggestions.map((suggestion) => ({
      label: suggestion.name,
      type: ICONS[suggestion.kind] ?? suggestion.kind,
      // The library's exports come last in TypeScript's order, and matter more here than a worker's globals.
      boost: suggestion.importFrom ? 0 : -suggestion.rank,
      detail: suggestion.importFrom && "import",
      apply: applying(suggestion),
      async info() {
        const detail = suggestion.kind === "string" ? undefined : await detailOf(suggestion);
        return detail ? explanationView(detail) : null;
      },
    })),
  };
}

export const languageService = [
  hovers,
  keymap.of([{ key: "Mod-i", run: hoverAtCursor }]),
  autocompletion({ override: [complete] }),
];
