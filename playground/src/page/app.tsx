import { useEffect } from "preact/hooks";
import { LessonText, NextLesson, SandboxText } from "./lesson-text.js";
import { Navigation } from "./navigation.js";
import { useRoute } from "./route.js";
import { SANDBOX_ID } from "./sandbox.js";
import { ThemeSwitch } from "./theme-switch.js";
import { Workspace } from "./workspace.js";

export function App() {
  const route = useRoute();
  const { lesson } = route;
  useEffect(() => {
    document.title = `${lesson?.title ?? "Sandbox"} · maybe-uninit playground`;
    scrollTo(0, 0);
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
        <Navigation current={lesson?.id ?? SANDBOX_ID} />
        <ThemeSwitch />
      </header>
      <main key={route.key}>
        {lesson ? <LessonText lesson={lesson} /> : <SandboxText current={route.id} />}
        <Workspace route={route} />
        {lesson && <NextLesson lesson={lesson} />}
      </main>
    </>
  );
}
