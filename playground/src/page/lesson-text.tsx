import type { PageLesson } from "../protocol.js";
import { Icon } from "./icon.js";
import { SANDBOX_ID, SANDBOX_PROGRAMS } from "./sandbox.js";

const KEYS = [
  ["Ctrl+Enter", "run"],
  ["Ctrl+Space", "complete"],
  ["Ctrl+I", "show the type at the cursor"],
  ["F8", "go to the next error"],
  ["Tab", "leave the editor"],
];

const Keys = () => (
  <details class="key-help">
    <summary>Keys</summary>
    <dl class="keys">
      {KEYS.map(([key, action]) => (
        <>
          <dt>
            <kbd>{key}</kbd>
          </dt>
          <dd>{action}</dd>
        </>
      ))}
    </dl>
    <p class="muted">On a Mac, use ⌘Enter and ⌘I.</p>
  </details>
);

/** The source of each C module that a program imports. */
const CSources = ({ program }: { program: string }) => (
  <>
    {Object.entries(C_MODULES)
      .filter(([specifier]) => program.includes(`"${specifier}"`))
      .map(([, { sourceHtml }]) => (
        <div dangerouslySetInnerHTML={{ __html: sourceHtml }} />
      ))}
  </>
);

export const SandboxText = ({ current, program }: { current: string; program: string }) => (
  <article class="pane lesson prose">
    <div class="idea" tabIndex={0} role="group" aria-label="About the sandbox">
      <p class="eyebrow">Your turn</p>
      <h1>Sandbox</h1>
      <p>
        Write any program that imports from <code>maybe-uninit</code>. It runs whenever it compiles, and each place that
        it makes is drawn.
      </p>
      <p>
        Step through the writes, and watch the type grow. Then delete one, or reorder the fields until the least padding
        is left.
      </p>
      <p>Your edits are saved in this browser. A share link holds the whole program, so nothing is uploaded.</p>
      <h2>Start from</h2>
      <ul class="starters">
        {SANDBOX_PROGRAMS.map(({ id, title }) => (
          <li>
            <a href={`#${id}`} aria-current={id === current ? "page" : undefined}>
              {title}
            </a>
          </li>
        ))}
      </ul>
      <CSources program={program} />
      <p class="muted">
        The examples that need Node, files or native code are in the repository's <code>examples/</code>.
      </p>
      <Keys />
    </div>
  </article>
);

export const InRust = ({ lesson }: { lesson: PageLesson }) => (
  <details class="rust prose">
    <summary>The same in Rust</summary>
    <div dangerouslySetInnerHTML={{ __html: lesson.rustHtml }} />
  </details>
);

export function NextLesson({ lesson }: { lesson: PageLesson }) {
  const next = LESSONS[LESSONS.indexOf(lesson) + 1] ?? { id: SANDBOX_ID, title: "Sandbox" };
  return (
    <a class="next" href={`#${next.id}`}>
      Next: {next.title}
      <Icon name="right" />
    </a>
  );
}

export function LessonText({ lesson, stage, solved }: { lesson: PageLesson; stage: number; solved: boolean }) {
  const index = LESSONS.indexOf(lesson);
  return (
    <article class="pane lesson prose">
      <div class="idea" tabIndex={0} role="group" aria-label="The idea">
        <p class="eyebrow">
          Lesson {index + 1} of {LESSONS.length}
          {solved && " · solved"}
        </p>
        <h1>{lesson.title}</h1>
        <div dangerouslySetInnerHTML={{ __html: lesson.ideaHtml }} />
        <Keys />
      </div>
      <div class="task" aria-live="polite">
        <h2>{stage ? "The next mistake" : "The mistake"}</h2>
        <div dangerouslySetInnerHTML={{ __html: lesson.stages[stage]!.mistakeHtml }} />
        {index === 0 && (
          <p>Run it anyway, and look at the byte. Then repair it: a program runs as soon as it compiles.</p>
        )}
        <div class="goal">
          Repaired, it prints: <pre>{lesson.prints.trimEnd()}</pre>
        </div>
      </div>
    </article>
  );
}
