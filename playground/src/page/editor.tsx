import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory, redo, undo } from "@codemirror/commands";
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

/** In pixels, around a line that is scrolled to. */
const MARGIN = 24;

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
export function replaceProgram(view: EditorView, program: string): void {
  const old = view.state.doc.toString();
  if (program === old) return;
  // From the first difference only, which is then what the editor scrolls to.
  let from = 0;
  while (old[from] === program[from]) from++;
  from = view.state.doc.lineAt(from).from;
  view.dispatch({
    changes: { from, to: old.length, insert: program.slice(from) },
    annotations: isolateHistory.of("full"),
  });
  reveal(view, from);
}

/** Scrolls the editor alone. Neither the user's cursor nor, on a narrow screen, the page may be scrolled away. */
function reveal(view: EditorView, position: number): void {
  view.requestMeasure({
    read: () => view.scrollDOM.scrollHeight > view.scrollDOM.clientHeight && !view.hasFocus,
    write(mayScroll) {
      if (!mayScroll || position > view.state.doc.length) return;
      const { top, bottom } = view.lineBlockAt(position);
      const { scrollTop, clientHeight } = view.scrollDOM;
      const [least, most] = [bottom + 2 * MARGIN - clientHeight, top - MARGIN];
      view.scrollDOM.scrollTop = Math.min(Math.max(scrollTop, least), most);
    },
  });
}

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
    // After a click on Reset or on Apply, the focus is on a button.
    function undoFromAnywhere(event: KeyboardEvent) {
      const isUndo = (event.ctrlKey || event.metaKey) && event.key.toLowerCase() === "z";
      if (isUndo && !view.hasFocus && (event.shiftKey ? redo : undo)(view)) event.preventDefault();
    }
    addEventListener("keydown", undoFromAnywhere);
    return () => {
      removeEventListener("keydown", undoFromAnywhere);
      view.destroy();
    };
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

  useLayoutEffect(() => viewRef.current!.dispatch({ effects: markStep.of(current) }), [current]);

  const focus = (current ?? compiled?.problems[0])?.from;
  useLayoutEffect(() => {
    if (focus === undefined) return;
    // The editor shrinks as the results below it grow. An observer also reports the size that it starts with.
    const observer = new ResizeObserver(() => reveal(viewRef.current!, focus));
    observer.observe(host.current!);
    return () => observer.disconnect();
  }, [focus]);

  return <div class="editor" ref={host} />;
}
