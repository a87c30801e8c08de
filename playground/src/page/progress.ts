// How far the learner is: which lessons are solved, and which of a lesson's mistakes is the current one.
import { useState } from "preact/hooks";
import type { PageLesson } from "../protocol.js";
import type { Route } from "./route.js";
import type { Run } from "./run.js";
import { load, save } from "./storage.js";

export const printedBy = ({ logs }: Run): string => logs.map(({ text }) => `${text}\n`).join("");

export const solves = (run: Run, lesson: PageLesson): boolean =>
  run.outcome.kind === "finished" && !run.compiled.problems.length && printedBy(run) === lesson.prints;

const keyOf = (id: string) => `solved:${id}`;

const loadSolved = () => new Set(LESSONS.flatMap(({ id }) => (load(keyOf(id)) ? id : [])));

/** The mistake that a run shows, if it shows one. */
function stageOf(run: Run, lesson: PageLesson): number | undefined {
  if (solves(run, lesson)) return lesson.stages.length - 1;
  const { outcome } = run;
  const stage = lesson.stages.findIndex(
    ({ throws }) => outcome.kind === "threw" && outcome.message.startsWith(`MemoryError: ${throws}`),
  );
  return stage < 0 ? undefined : stage;
}

export function useProgress({ key, lesson, link }: Route) {
  const [solved, setSolved] = useState(loadSolved);
  const [reached, setReached] = useState({ key, stage: 0 });

  function onRun(run: Run | undefined, source: string) {
    if (!lesson) return;
    const stage = source === lesson.program ? 0 : run && stageOf(run, lesson);
    if (stage !== undefined) setReached({ key, stage });
    // A link's program is someone else's work.
    if (!run || !solves(run, lesson) || link !== "none") return;
    save(keyOf(lesson.id), "yes");
    setSolved(loadSolved());
  }

  return { solved, stage: reached.key === key ? reached.stage : 0, onRun };
}
