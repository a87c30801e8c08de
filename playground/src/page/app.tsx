import { useLayoutEffect, useRef } from "preact/hooks";
import { LessonText, NextLesson, SandboxText } from "./lesson-text.js";
import { Navigation } from "./navigation.js";
import { useProgress } from "./progress.js";
import { type Route, useRoute } from "./route.js";
import { SANDBOX_ID } from "./sandbox.js";
import { ThemeSwitch } from "./theme-switch.js";
import { Workspace } from "./workspace.js";

/** No program is shown, since any would pass for the link's. */
const BrokenLink = ({ route: { id, lesson } }: { route: Route }) => (
  <section class="pane program broken-link" aria-label="A damaged link">
    <p class="banner warning">The link is damaged or cut short, so its program could not be opened.</p>
    <p>
      Ask for the whole link, or <a href={`#${id}`}>go to {lesson ? "this lesson" : "the sandbox"}</a> without it.
    </p>
  </section>
);

export function App() {
  const route = useRoute();
  const { lesson } = route;
  const { stage, solved, onRun } = useProgress(route);
  const wasInSandbox = useRef(false);
  useLayoutEffect(() => {
    document.title = `${lesson?.title ?? "Sandbox"} · maybe-uninit playground`;
    scrollTo(0, 0);
    // On a narrow screen the text comes first. Whoever chose an example or opened a link wants the program.
    const choseExample = !lesson && (wasInSandbox.current || route.id !== SANDBOX_ID);
    if (choseExample || route.link !== "none") document.querySelector(".program")!.scrollIntoView();
    wasInSandbox.current = !lesson;
  }, [route.key]);
  return (
    <>
      <header class="top">
        <span class="brand">
          <span class="logo" aria-hidden="true">
            ??
          </span>
          <span class="brand-name">
            maybe-uninit <span class="muted">playground</span>
          </span>
        </span>
        <Navigation current={lesson?.id ?? SANDBOX_ID} solved={solved} />
        <ThemeSwitch />
      </header>
      <main key={route.key}>
        {lesson ? (
          <LessonText lesson={lesson} stage={stage} solved={solved.has(lesson.id)} />
        ) : (
          <SandboxText current={route.id} program={route.original} />
        )}
        {route.link === "broken" ? (
          <BrokenLink route={route} />
        ) : (
          <Workspace route={route} stage={lesson?.stages[stage]} onRun={onRun} />
        )}
        {lesson && <NextLesson lesson={lesson} />}
      </main>
    </>
  );
}
