import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { typescriptLanguage } from "@codemirror/lang-javascript";
import { bracketMatching, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { lintKeymap, setDiagnostics } from "@codemirror/lint";
import { type EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers, tooltips } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import type { RefObject } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Compiled, Span } from "../protocol.js";
import { languageService } from "./language.js";

interface Props {
  viewRef: RefObject<EditorView | undefined>;
  initial: string;
  compiled: Compiled | undefined;
  /** The piece of the program that the byte map is at. */
  current: Span | undefined;
  onChange(source: string): void;
  onRun(): void;
}

const marksFor = ({ doc }: EditorState, { from, to }: Span) =>
  Decoration.set([
    Decoration.line({ class: "step-line" }).range(doc.lineAt(from).from),
    ...(from < to ? [Decoration.mark({ class: "step-call" }).range(from, to)] : []),
  ]);

const markStep = StateEffect.define<Span | undefined>();

const stepMarks = StateField.define({
  create: () => Decoration.none,
  update(marks, { docChanged, effects, state }) {
    for (const effect of effects)
      if (effect.is(markStep)) return effect.value ? marksFor(state, effect.value) : Decoration.none;
    return docChanged ? Decoration.none : marks;
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** Replaces the program in one step, which undo takes back. */
export const replaceProgram = (view: EditorView, program: string): void =>
  view.dispatch({
    changes: { from: 0, to: view.state.doc.length, insert: program },
    annotations: isolateHistory.of("full"),
  });

export function select(view: EditorView, { from, to }: Span): void {
  const { length } = view.state.doc;
  view.dispatch({ selection: { anchor: Math.min(from, length), head: Math.min(to, length) }, scrollIntoView: true });
  view.focus();
}

export function Editor(props: Props) {
  const { viewRef, initial, compiled, current } = props;
  const host = useRef<HTMLDivElement>(null);
  const latest = useRef(props);
  latest.current = props;

  useLayoutEffect(() => {
    const view = (viewRef.current = new EditorView({
      parent: host.current!,
      doc: initial,
      extensions: [
        keymap.of([{ key: "Mod-Enter", run: () => (latest.current.onRun(), true) }]),
        languageService,
        // Tab is left alone, so that it moves on to the next control.
        keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap, ...lintKeymap]),
        typescriptLanguage,
        syntaxHighlighting(classHighlighter),
        lineNumbers(),
        history(),
        indentOnInput(),
        bracketMatching(),
        closeBrackets(),
        tooltips({ parent: document.body }),
        stepMarks,
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": "Program", tabindex: "0" }),
        EditorView.updateListener.of(
          ({ docChanged, state }) => docChanged && latest.current.onChange(state.doc.toString()),
        ),
      ],
    }));
    return () => view.destroy();
  }, []);

  useLayoutEffect(() => {
    const view = viewRef.current!;
    if (compiled?.source !== view.state.doc.toString()) return;
    view.dispatch(
      setDiagnostics(
        view.state,
        compiled.problems.map((problem) => ({ ...problem, severity: "error" })),
      ),
    );
  }, [compiled]);

  useLayoutEffect(() => {
    const view = viewRef.current!;
    const effects: StateEffect<unknown>[] = [markStep.of(current)];
    // Neither the user's cursor nor, on a narrow screen, the page may be scrolled away.
    const mayScroll = !view.hasFocus && view.scrollDOM.scrollHeight > view.scrollDOM.clientHeight;
    if (current && mayScroll) effects.push(EditorView.scrollIntoView(current.from, { yMargin: 40 }));
    view.dispatch({ effects });
  }, [current]);

  return <div class="editor" ref={host} />;
}
