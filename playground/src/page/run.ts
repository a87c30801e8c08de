import type { Compiled, Outcome, RunEvent, Step } from "../protocol.js";

/** In seconds: for each run, and for one that the user asks to wait for. */
export const TIME_LIMITS = { usual: 3, patient: 30 };

const UNLOADED: Outcome = {
  kind: "not-run",
  message: "The part of this page that runs programs could not be loaded. Check your connection, and run it again.",
};
const UNPARSED: Outcome = { kind: "not-run", message: "A program with a syntax error cannot run. Repair that first." };

export interface Run {
  readonly compiled: Compiled;
  readonly steps: readonly Step[];
  /** `step` is the first step by which the line had been printed. */
  readonly logs: readonly { readonly text: string; readonly step: number }[];
  readonly notices: readonly string[];
  readonly outcome: Outcome;
}

/** Runs a program in a worker of its own. Gives a function that abandons the run. */
export function startRun(compiled: Compiled, seconds: number, done: (run: Run) => void): () => void {
  if (compiled.script === undefined) {
    done({ compiled, steps: [], logs: [], notices: [], outcome: UNPARSED });
    return () => {};
  }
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
    done({ compiled, steps, logs, notices, outcome });
  }

  worker.onmessage = ({ data: event }: MessageEvent<RunEvent | undefined>) => {
    switch (event?.kind) {
      case "started":
        return (timer ??= window.setTimeout(() => end({ kind: "timed-out", seconds }), seconds * 1000));
      case "unloaded":
        return end(UNLOADED);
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
  worker.onerror = () => end(UNLOADED);
  worker.postMessage(compiled);
  return stop;
}
