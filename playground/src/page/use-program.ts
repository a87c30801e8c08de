import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Compiled } from "../protocol.js";
import { ask } from "./compiler.js";
import { type Run, startRun, TIME_LIMITS } from "./run.js";

const TYPING_PAUSE_MS = 350;

/** Compiles a program as it changes, and runs it when it compiles. One that is not `trusted` waits for `runNow`. */
export function useProgram(source: string, trusted: boolean) {
  const [compiled, setCompiled] = useState<Compiled>();
  const [failure, setFailure] = useState<string>();
  const [run, setRun] = useState<Run>();
  const [running, setRunning] = useState(false);
  const allowed = useRef(trusted);
  const first = useRef(true);
  /** Ends whatever is under way: the pause, the wait for the compiler, or the run. */
  const abandon = useRef(() => {});

  function start(pause: number, force: boolean, seconds = TIME_LIMITS.usual) {
    abandon.current();
    let abandoned = false;
    let stopRun = () => {};
    const timer = setTimeout(async () => {
      try {
        const result = await ask((compiler) => compiler.compile(source));
        if (abandoned) return;
        setCompiled(result);
        if (!force && (result.problems.length || !allowed.current)) return;
        setRunning(true);
        stopRun = startRun(result, seconds, (run) => {
          setRun(run);
          setRunning(false);
        });
      } catch (error) {
        if (abandoned) return;
        setFailure((error as Error).message);
        setRunning(false);
      }
    }, pause);
    setFailure(undefined);
    setRunning(force);
    abandon.current = () => {
      abandoned = true;
      clearTimeout(timer);
      stopRun();
    };
  }

  useLayoutEffect(() => {
    start(first.current ? 0 : TYPING_PAUSE_MS, false);
    first.current = false;
  }, [source]);
  useLayoutEffect(() => () => abandon.current(), []);

  function runNow() {
    allowed.current = true;
    start(0, true);
  }

  const runPatiently = () => start(0, true, TIME_LIMITS.patient);

  return { compiled, failure, run, running, allowed: allowed.current, runNow, runPatiently };
}

export type Program = ReturnType<typeof useProgram>;
