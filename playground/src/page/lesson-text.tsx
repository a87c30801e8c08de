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

export const SandboxText = ({ current }: { current: string }) => (
  <article class="pane lesson prose" tabIndex={0}>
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
    <p class="muted">
      The examples that need Node, files or native code are in the repository's <code>examples/</code>.
    </p>
    <Keys />
  </article>
);

export const InRust = ({ lesson }: { lesson: PageLesson }) => (
  <details class="rust prose">
    <summary>The same in Rust</summary>
    <div dangerouslySetInnerHTML={{ __html: lesson.html.rust }} />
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

export function LessonText({ lesson }: { lesson: PageLesson }) {
  const index = LESSONS.indexOf(lesson);

  return (
    <article class="pane lesson prose" tabIndex={0}>
      <p class="eyebrow">
        Lesson {index + 1} of {LESSONS.length}
      </p>
      <h1>{lesson.title}</h1>
      <div dangerouslySetInnerHTML={{ __html: lesson.html.idea }} />
      <div class="task">
        <h2>The mistake</h2>
        <div dangerouslySetInnerHTML={{ __html: lesson.html.mistake }} />
        {index === 0 && (
          <p>Run it anyway, and look at the byte. Then repair it: a program runs as soon as it compiles.</p>
        )}
      </div>

      <Keys />
      <NextLesson lesson={lesson} />
    </article>
  );
}
