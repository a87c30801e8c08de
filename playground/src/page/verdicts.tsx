// What the compiler and the run time say, side by side with the program.
import type { ComponentChildren } from "preact";
import type { Span } from "../protocol.js";
import { CompilerMessage } from "./code-text.js";
import { Icon } from "./icon.js";
import { type Run, TIME_LIMIT_SECONDS } from "./run.js";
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
            <button class="link" onClick={() => onSelect(problem)}>
              Line {problem.line}
            </button>{" "}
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

const STATUS = { finished: "Finished", threw: "Threw", "timed-out": `Stopped after ${TIME_LIMIT_SECONDS} seconds` };

export function RunVerdict({ run, running, step }: { run: Run | undefined; running: boolean; step: number }) {
  if (running || !run) return <Verdict title="Run time" status={running ? "Running…" : "Not run"} />;
  const { logs, outcome, steps } = run;
  const isAhead = (log: Run["logs"][number]) => log.step > step && step < steps.length - 1;
  return (
    <Verdict title="Run time" status={STATUS[outcome.kind]} good={outcome.kind === "finished"}>
      {logs.map((log) => (
        <pre class={isAhead(log) ? "log ahead" : "log"}>{log.text}</pre>
      ))}
      {outcome.kind === "threw" && <div class="problem">{outcome.message}</div>}
      {outcome.kind === "timed-out" && <div class="problem">The program did not end. Is there an endless loop?</div>}
    </Verdict>
  );
}
