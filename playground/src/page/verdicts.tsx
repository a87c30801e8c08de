// What the compiler and the run time say, side by side with the program.
import type { ComponentChildren } from "preact";
import type { Outcome, PageLesson, Span } from "../protocol.js";
import { CompilerMessage } from "./code-text.js";
import { Icon } from "./icon.js";
import { NextLesson } from "./lesson-text.js";
import { printedBy, solves } from "./progress.js";
import { type Run, TIME_LIMITS } from "./run.js";
import type { Program } from "./use-program.js";

const MAX_PROBLEMS = 20;

interface VerdictProps {
  title: string;
  status: string;
  good?: boolean;
  stale?: boolean;
  children?: ComponentChildren;
}

const Verdict = ({ title, status, good, stale, children }: VerdictProps) => (
  <section class={stale ? "verdict stale" : "verdict"} aria-label={title}>
    <header>
      <h2>{title}</h2>
      <span role="status" class={good === undefined ? "status" : good ? "status good" : "status bad"}>
        {good !== undefined && <Icon name={good ? "check" : "cross"} />}
        {status}
      </span>
    </header>
    {children}
  </section>
);

const LineLink = ({ place, onSelect }: { place: Span & { line: number }; onSelect(span: Span): void }) => (
  <>
    <button class="link" onClick={() => onSelect(place)}>
      Line {place.line}
    </button>{" "}
  </>
);

export function CompilerVerdict({
  program,
  source,
  onSelect,
}: {
  program: Program;
  source: string;
  onSelect(span: Span): void;
}) {
  const { compiled, failure } = program;
  if (failure) return <Verdict title="Compiler" status={failure} good={false} />;
  if (!compiled) return <Verdict title="Compiler" status="Loading…" />;
  const { problems } = compiled;
  const status = problems.length === 1 ? "1 error" : `${problems.length || "No"} errors`;
  return (
    <Verdict title="Compiler" status={status} good={!problems.length} stale={compiled.source !== source}>
      {problems.slice(0, MAX_PROBLEMS).map((problem) => {
        const [headline = "", ...rest] = problem.message.split("\n");
        return (
          <div class="problem">
            <LineLink place={problem} onSelect={onSelect} />
            <CompilerMessage text={headline} />
            {rest.length > 0 && (
              <details>
                <summary>Details</summary>
                <CompilerMessage text={rest.join("\n")} />
              </details>
            )}
          </div>
        );
      })}
    </Verdict>
  );
}

function statusOf(outcome: Outcome): string {
  if (outcome.kind === "timed-out") return `Stopped after ${outcome.seconds} seconds`;
  return { finished: "Finished", threw: "Threw", "not-run": "Could not run" }[outcome.kind];
}

function Failure({ run: { outcome, steps }, onSelect, onWait }: { run: Run } & Actions) {
  if (outcome.kind === "finished") return null;
  if (outcome.kind === "timed-out")
    return (
      <div class="problem">
        The program had not ended. It may be slow, wait for something, or go on for ever.{" "}
        {outcome.seconds < TIME_LIMITS.patient && (
          <button class="link" onClick={onWait}>
            Give it {TIME_LIMITS.patient} seconds
          </button>
        )}
      </div>
    );
  const site = outcome.kind === "threw" ? steps[outcome.step ?? -1]?.site : undefined;
  return (
    <div class="problem">
      {site && <LineLink place={site} onSelect={onSelect} />}
      {outcome.message}
    </div>
  );
}

/** Says whether a run that has finished is what the lesson asks for. */
function Grade({ run, lesson }: { run: Run; lesson: PageLesson }) {
  if (run.outcome.kind !== "finished") return null;
  if (solves(run, lesson))
    return (
      <>
        <p class="grade good" role="status">
          <Icon name="check" /> Solved: it compiles, and prints the right output.
        </p>
        <NextLesson lesson={lesson} />
      </>
    );
  if (printedBy(run) === lesson.prints) return <p class="grade">The output is right, but it does not compile yet.</p>;
  return (
    <div class="grade">
      Not solved yet. It should print:
      <pre>{lesson.prints}</pre>
    </div>
  );
}

interface Actions {
  onSelect(span: Span): void;
  onWait(): void;
}

interface RunProps extends Actions {
  run: Run | undefined;
  running: boolean;
  /** The step that the user has gone to, if any. What is printed after it is greyed. */
  step: number | undefined;
  lesson: PageLesson | undefined;
}

export function RunVerdict({ run, running, step = Infinity, lesson, ...actions }: RunProps) {
  if (running || !run) return <Verdict title="Run time" status={running ? "Running…" : "Not run"} />;
  const { logs, outcome, steps } = run;
  const isAhead = (log: Run["logs"][number]) => log.step > step && step < steps.length - 1;
  const finished = outcome.kind === "finished";
  return (
    <Verdict title="Run time" status={statusOf(outcome)} good={finished}>
      {logs.length > 0 && (
        <div class={finished ? "logs" : "logs brief"} tabIndex={0} role="group" aria-label="Output">
          {logs.map((log) => (
            <pre class={isAhead(log) ? "log ahead" : "log"}>{log.text}</pre>
          ))}
        </div>
      )}
      <Failure run={run} {...actions} />
      {lesson && <Grade run={run} lesson={lesson} />}
    </Verdict>
  );
}
