import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { Step } from "../protocol.js";
import { ArenaMap } from "./arena-map.js";
import { ByteMap } from "./byte-map.js";
import { CodeText } from "./code-text.js";
import { Icon } from "./icon.js";
import { type MapState, replay } from "./replay.js";
import type { Run } from "./run.js";

const MAX_LINES = 5;
const MAX_CHARACTERS = 300;

/** The card must leave room for the bytes. */
const clip = (text: string) =>
  text.length > MAX_CHARACTERS ? `${text.slice(0, MAX_CHARACTERS / 2)} … ${text.slice(-MAX_CHARACTERS / 2)}` : text;

/** The whole message of an error that ends the run is already in view, beside the program. */
const gistOf = (message: string) => /^MemoryError: (.*?\(bytes [\d.]+\))/.exec(message)?.[1] ?? message;

const TERMS = {
  C: { given: "C gets", returned: "C ran" },
  function: { given: "It gets", returned: "It gave" },
};

function StepCard({
  step: { site, calls, returned, thrown, crossing },
  source,
  fatal,
}: {
  step: Step;
  source: string;
  fatal: boolean;
}) {
  const typed = crossing ? undefined : returned ? site.after : site.before;
  const lines = source.split("\n");
  const last = source.slice(0, site.to).split("\n").length;
  const shown = lines.slice(site.line - 1, Math.min(last, site.line - 1 + MAX_LINES));
  const indent = /^\s*/.exec(shown[0] ?? "")![0];
  return (
    <dl class="step" aria-live="polite">
      <dt>Line {site.line}</dt>
      <dd class="step-code">
        <CodeText
          code={clip(
            shown.map((line) => (line.startsWith(indent) ? line.slice(indent.length) : line)).join("\n") || site.text,
          )}
        />
        {!returned && !thrown && !crossing && site.after && <em> (during this call)</em>}
        {calls > 1 && <em> ({calls.toLocaleString("en")} calls in one step)</em>}
      </dd>
      {typed && (
        <>
          <dt>Type</dt>
          <dd class="step-type">
            <span class="muted">{typed.subject}: </span>
            <strong>{clip(typed.type)}</strong>
          </dd>
        </>
      )}
      {crossing && (
        <>
          <dt>{TERMS[crossing.by][crossing.phase]}</dt>
          <dd class="step-call-text">{clip(crossing.text)}</dd>
        </>
      )}
      {thrown && (
        <>
          <dt class="bad">Threw</dt>
          <dd class="step-error bad">{clip(fatal ? gistOf(thrown.message) : thrown.message)}</dd>
        </>
      )}
    </dl>
  );
}

export function StepControls({ count, index, onStep }: { count: number; index: number; onStep(index: number): void }) {
  const position = `Step ${index + 1} of ${count}`;
  function move(to: number) {
    const exists = to >= 0 && to < count;
    // Not `disabled`, which would drop the keyboard's focus at either end.
    return { "aria-disabled": !exists, onClick: () => exists && onStep(to) };
  }
  return (
    <div class="step-controls">
      <button class="square" aria-label="Previous step" {...move(index - 1)}>
        <Icon name="left" />
      </button>
      <input
        type="range"
        aria-label="Step"
        aria-valuetext={position}
        min={0}
        max={count - 1}
        value={index}
        onInput={(event) => onStep(event.currentTarget.valueAsNumber)}
      />
      <button class="square" aria-label="Next step" {...move(index + 1)}>
        <Icon name="right" />
      </button>
      <span class="step-position">{position}</span>
    </div>
  );
}

const NEWS = [".faulty", ".blamed figcaption", ".changed", ".read", ".account", ".just-ended figcaption"];

/** Scrolls the maps, and never the page, to the bytes that a step is about. */
function showNews(maps: HTMLElement) {
  const news = NEWS.map((selector) => maps.querySelector(selector)).find(Boolean);
  if (!news) return;
  const { top, bottom, height } = maps.getBoundingClientRect();
  const whole = news.closest(".map")!.getBoundingClientRect();
  const box = whole.height <= height ? whole : (news.closest(".row") ?? news).getBoundingClientRect();
  if (box.top < top || box.bottom > bottom) maps.scrollBy(0, box.top - top - (height - box.height) / 2);
}

/** An arena's blocks stand together, where its first one was made. */
function figuresOf(maps: readonly MapState[]) {
  return maps.map((map) => {
    const { id, title, block } = map.info;
    if (!block) return <ByteMap key={`${id} ${title}`} map={map} />;
    const blocks = maps.filter(({ info }) => info.block?.arena.id === block.arena.id);
    return blocks[0] === map && <ArenaMap key={`${id} ${title}`} arena={block.arena} maps={blocks} />;
  });
}

export function StepView({ run, index }: { run: Run; index: number }) {
  const { steps, compiled, notices, outcome } = run;
  const scroller = useRef<HTMLDivElement>(null);
  const maps = useMemo(() => replay(steps, index), [steps, index]);
  useLayoutEffect(() => showNews(scroller.current!), [maps]);
  return (
    <>
      <StepCard
        step={steps[index]!}
        source={compiled.source}
        fatal={outcome.kind === "threw" && outcome.step === index}
      />
      <div class="maps" ref={scroller} tabIndex={0} role="group" aria-label="Byte maps">
        {figuresOf(maps)}
        {!maps.length && <p class="muted">No place has been made yet.</p>}
        {notices.map((notice) => (
          <p class="muted">{notice}</p>
        ))}
      </div>
    </>
  );
}
