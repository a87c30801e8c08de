// The program and its bytes. A new one is made for each route.
import { undo, undoDepth } from "@codemirror/commands";
import type { EditorView } from "@codemirror/view";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { PageStage, Span } from "../protocol.js";
import { Editor, replaceProgram, select } from "./editor.js";
import { Fix } from "./fix.js";
import { Icon } from "./icon.js";
import { KeptVersions } from "./kept-versions.js";
import { Legend } from "./legend.js";
import { InRust } from "./lesson-text.js";
import { lastStepWithValues } from "./replay.js";
import { type Route, shareLink } from "./route.js";
import type { Run } from "./run.js";
import { Share } from "./share.js";
import { StepControls, StepView } from "./stepper.js";
import { useDraft } from "./use-draft.js";
import { type Program, useProgram } from "./use-program.js";
import { CompilerVerdict, RunVerdict } from "./verdicts.js";

/** A run opens where it went wrong, or else where it last had something to show. */
const openingStep = ({ outcome, steps }: Run) =>
  (outcome.kind === "threw" ? outcome.step : undefined) ?? lastStepWithValues(steps);

function whyNoBytes({ compiled, failure, run, running, allowed }: Program): string {
  if (failure) return failure;
  if (!compiled) return "Loading the compiler…";
  if (running) return "Running…";
  if (run?.outcome.kind === "not-run") return run.outcome.message;
  if (run?.outcome.kind === "finished") return "This program made no place. Call uninit, and its bytes appear here.";
  if (run) return "This program stopped before it made a place.";
  if (!allowed) return "This program came from a link, and waits for you to run it.";
  if (!compiled.problems.length) return "Running…";
  return "This program does not compile, so it has not run. Fix it, or run it anyway to see what the compiler saved you from.";
}

function LinkNotice({ edited, allowed }: { edited: boolean; allowed: boolean }) {
  if (edited) return <p class="banner warning">This is your edit of a link's program. Reset shows the link's own.</p>;
  if (allowed) return null;
  return <p class="banner warning">This program came from a link. Read it first: it runs only when you ask.</p>;
}

interface Props {
  route: Route;
  /** The mistake that the learner is at. None in the sandbox. */
  stage: PageStage | undefined;
  /** Told of the run of the program that is in the editor, and of there being none. */
  onRun(run: Run | undefined, source: string): void;
}

export function Workspace({ route, stage, onRun }: Props) {
  const { lesson, original } = route;
  const draft = useDraft(route);
  const { source } = draft;
  const [fixShown, setFixShown] = useState(false);
  const [shared, setShared] = useState<string>();
  const [chosen, setChosen] = useState<{ run: Run; index: number }>();
  const view = useRef<EditorView | undefined>(undefined);
  const fixButton = useRef<HTMLButtonElement>(null);
  const shareButton = useRef<HTMLButtonElement>(null);
  const program = useProgram(source, route.link !== "opened");

  const { compiled, run, running, allowed, runNow } = program;
  const currentRun = run?.compiled.source === source ? run : undefined;
  const chosenIndex = chosen && chosen.run === run ? chosen.index : undefined;
  const opening = useMemo(() => (run ? openingStep(run) : 0), [run]);
  const index = chosenIndex ?? opening;
  const outdated = !currentRun && !!run?.steps.length;
  const runLabel = compiled?.problems.length ? "Run anyway" : "Run";

  useLayoutEffect(() => onRun(currentRun, source), [currentRun, source]);

  const selectSpan = (span: Span) => select(view.current!, span);
  function edit(text: string) {
    draft.edit(text);
    setShared(undefined);
  }
  function replace(text: string) {
    draft.keep();
    replaceProgram(view.current!, text);
  }
  function applyFix(fixed: string) {
    replace(fixed);
    // The program and its output need the room.
    setFixShown(false);
    fixButton.current!.focus({ preventScroll: true });
  }
  function closeShare() {
    setShared(undefined);
    shareButton.current!.focus();
  }

  return (
    <>
      <section class="pane program" aria-label="Program and results">
        <div class="toolbar">
          <button class="primary" title="Ctrl+Enter or ⌘Enter" onClick={runNow}>
            <Icon name="play" />
            {runLabel}
          </button>
          {lesson && (
            <button ref={fixButton} aria-expanded={fixShown} onClick={() => setFixShown(!fixShown)}>
              {fixShown ? "Hide the fix" : "Show the fix"}
            </button>
          )}
          <span class="spacer" />
          <button
            class="square"
            aria-label="Undo"
            title="Undo"
            aria-disabled={!view.current || !undoDepth(view.current.state)}
            onClick={() => undo(view.current!)}
          >
            <Icon name="undo" />
          </button>
          <button title="Back to the first program. Yours is kept." onClick={() => replace(original)}>
            Reset
          </button>
          <button ref={shareButton} onClick={() => setShared(shareLink(route.id, source))}>
            Share
          </button>
        </div>
        {shared && <Share link={shared} onClose={closeShare} />}
        {route.link === "opened" && <LinkNotice edited={source !== original} allowed={allowed} />}
        {draft.unsaved && (
          <p class="banner warning" role="alert">
            This browser refuses to save your work, so it is lost when this page closes. Share gives a link that holds
            it.
          </p>
        )}
        <KeptVersions versions={draft.versions} onRestore={replace} onDelete={draft.discard} />
        {stage && fixShown && <Fix stage={stage} onApply={() => applyFix(stage.fixed)} />}
        <Editor
          viewRef={view}
          initial={source}
          compiled={compiled}
          current={currentRun?.steps[index]?.site}
          onChange={edit}
          onRun={runNow}
        />
        <div class="verdicts" tabIndex={0} role="group" aria-label="Results">
          <CompilerVerdict program={program} source={source} onSelect={selectSpan} />
          <RunVerdict
            run={currentRun}
            running={running}
            step={chosenIndex}
            lesson={lesson}
            onSelect={selectSpan}
            onWait={program.runPatiently}
          />
          {lesson && <InRust lesson={lesson} />}
        </div>
      </section>

      <section class="pane bytes" aria-label="Bytes">
        <header class="toolbar">
          <h2>Bytes</h2>
          {run && run.steps.length > 0 && (
            <StepControls count={run.steps.length} index={index} onStep={(index) => setChosen({ run, index })} />
          )}
        </header>
        {outdated && compiled?.source === source && !running && (
          <p class="banner warning">These bytes are from before your last edit.</p>
        )}
        <div class={outdated ? "bytes-body stale" : "bytes-body"}>
          {run?.steps.length ? (
            <StepView run={run} index={index} />
          ) : (
            <div class="empty">
              <div class="empty-bytes" aria-hidden="true">
                {[0, 1, 2, 3].map(() => (
                  <span class="byte unwritten">??</span>
                ))}
              </div>
              <p>{whyNoBytes({ ...program, run: currentRun })}</p>
              {compiled && !currentRun && !running && (
                <button onClick={runNow}>
                  <Icon name="play" />
                  {runLabel}
                </button>
              )}
            </div>
          )}
        </div>
        <Legend steps={run?.steps ?? []} />
      </section>
    </>
  );
}
