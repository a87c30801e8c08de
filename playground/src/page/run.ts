import type { Compiled, Outcome, RunEvent, Step } from "../protocol.js";

export const TIME_LIMIT_SECONDS = 3;

export interface Run {
  readonly source: string;
  readonly steps: readonly Step[];
  /** `step` is the first step by which the line had been printed. */
  readonly logs: readonly { readonly text: string; readonly step: number }[];
  readonly notices: readonly string[];
  readonly outcome: Outcome;
}

/** Runs a program in a worker of its own. Gives a function that abandons the run. */
export function startRun(compiled: Compiled, done: (run: Run) => void): () => void {
  const worker = new Worker("runner.js");
  const steps: Step[] = [];
  const logs: Run["logs"][number][] = [];
  const notices: string[] = [];
  let timer: number | undefined;

  function stop() {
    clearTimeout(timer);
    worker.onmessage = worker.onerror = null;
    worker.terminate();
  }
  function end(outcome: Outcome) {
    stop();
    done({ source: compiled.source, steps, logs, notices, outcome });
  }

  worker.onmessage = ({ data: event }: MessageEvent<RunEvent | undefined>) => {
    switch (event?.kind) {
      case "started":
        return (timer ??= window.setTimeout(() => end({ kind: "timed-out" }), TIME_LIMIT_SECONDS * 1000));
      case "step":
        return steps.push(event.step);
      case "log":
        return logs.push({ text: event.text, step: steps.length });
      case "notice":
        return notices.push(event.text);
      case "ended":
        return end(event.outcome);
    }
  };
  worker.onerror = () => end({ kind: "threw", message: "The program's worker could not be started." });
  worker.postMessage(compiled);
  return stop;
}
