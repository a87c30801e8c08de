// The program and its bytes. A new one is made for each route.
import type { EditorView } from "@codemirror/view";
import { useRef, useState } from "preact/hooks";
import { Legend } from "./byte-map.js";
import { Editor, replaceProgram, select } from "./editor.js";
import { Fix } from "./fix.js";
import { Icon } from "./icon.js";
import { InRust } from "./lesson-text.js";
import { type Route, shareLink } from "./route.js";
import type { Run } from "./run.js";
import { Share } from "./share.js";
import { StepControls, StepView } from "./stepper.js";
import { load, save } from "./storage.js";
import { type Program, useProgram } from "./use-program.js";
import { CompilerVerdict, RunVerdict } from "./verdicts.js";

/** A run opens where it went wrong, or else at its end. */
const openingStep = ({ outcome, steps }: Run) =>
  (outcome.kind === "threw" ? outcome.step : undefined) ?? steps.length - 1;

function whyNoBytes({ compiled, failure, run, running, allowed }: Program): string {
  if (failure) return failure;
  if (!compiled) return "Loading the compiler…";
  if (running) return "Running…";
  if (run) return "This program made no place. Call uninit, and its bytes appear here.";
  if (!allowed) return "This program came from a link, and waits for you to run it.";
  if (!compiled.problems.length) return "Running…";
  return "This program does not compile, so it has not run. Fix it, or run it anyway to see what the compiler saved you from.";
}

export function Workspace({ route }: { route: Route }) {
  const { lesson, original } = route;
  const draftKey = `draft:${route.key}`;
  // The editor knows one kind of line end, and positions are counted in its text.
  const [source, setSource] = useState(() => (load(draftKey) ?? original).replace(/\r\n?/g, "\n"));
  const [fixShown, setFixShown] = useState(false);
  const [shared, setShared] = useState<string>();
  const [chosen, setChosen] = useState<{ run: Run; index: number }>();
  const view = useRef<EditorView | undefined>(undefined);
  const shareButton = useRef<HTMLButtonElement>(null);
  const program = useProgram(source, route.link !== "opened");

  const { compiled, run, running, allowed, runNow } = program;
  const currentRun = run?.source === source ? run : undefined;
  const index = !run ? 0 : chosen?.run === run ? chosen.index : openingStep(run);
  const outdated = !currentRun && !!run?.steps.length;
  const runLabel = compiled?.problems.length ? "Run anyway" : "Run";

  function edit(text: string) {
    setSource(text);
    setShared(undefined);
    save(draftKey, text === original ? undefined : text);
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
            <button aria-expanded={fixShown} onClick={() => setFixShown(!fixShown)}>
              {fixShown ? "Hide the fix" : "Show the fix"}
            </button>
          )}
          <span class="spacer" />
          <button
            title="Back to the first program; undo brings yours back"
            onClick={() => replaceProgram(view.current!, original)}
          >
            Reset
          </button>
          <button ref={shareButton} onClick={() => setShared(shareLink(route.id, source))}>
            Share
          </button>
        </div>
        {shared && <Share link={shared} onClose={closeShare} />}
        {!allowed && (
          <p class="banner warning">This program came from a link. Read it first: it runs only when you ask.</p>
        )}
        {route.link === "broken" && (
          <p class="banner warning">The link is damaged or cut short, so its program could not be opened.</p>
        )}
        {lesson && fixShown && <Fix lesson={lesson} onApply={() => replaceProgram(view.current!, lesson.fixed)} />}
        <Editor
          viewRef={view}
          initial={source}
          compiled={compiled}
          current={currentRun?.steps[index]?.site}
          onChange={edit}
          onRun={runNow}
        />
        <div class="verdicts" tabIndex={0} role="group" aria-label="Results">
          <CompilerVerdict program={program} source={source} onSelect={(span) => select(view.current!, span)} />
          <RunVerdict run={currentRun} running={running} step={index} />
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
        <Legend withBlocks={!!run?.steps.some(({ updates }) => updates.some(({ info }) => info.block))} />
      </section>
    </>
  );
}
