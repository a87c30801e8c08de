// The text of one route's program. Whatever replaces it, other than typing in this tab, first keeps it as a version.
import { useLayoutEffect, useReducer, useRef, useState } from "preact/hooks";
import type { Route } from "./route.js";
import { hasUnsaved, load, save } from "./storage.js";
import { discardVersion, keepVersion, VERSIONS, versionsOf } from "./versions.js";

const DRAFTS = "draft:";

const isAnyUnsaved = () => hasUnsaved(DRAFTS) || hasUnsaved(VERSIONS);

addEventListener("beforeunload", (event) => isAnyUnsaved() && event.preventDefault());

export function useDraft({ key, original, lesson, link }: Route) {
  const draftKey = DRAFTS + key;
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);

  function keep(text: string | undefined) {
    const isTheirs = text !== original && !lesson?.stages.some(({ fixed }) => fixed === text);
    if (text?.trim() && isTheirs) keepVersion(key, text);
  }

  const [source, setSource] = useState(() => {
    if (link === "none") return load(draftKey) ?? original;
    // A link always opens its own program.
    keep(load(draftKey));
    return original;
  });
  /** What this tab last found or put in the storage. */
  const stored = useRef(load(draftKey));

  useLayoutEffect(() => {
    function onOtherTab() {
      if (load(draftKey) !== stored.current) keep(stored.current);
      redraw();
    }
    addEventListener("storage", onOtherTab);
    return () => removeEventListener("storage", onOtherTab);
  }, []);

  return {
    source,
    unsaved: isAnyUnsaved(),
    versions: versionsOf(key).filter(({ text }) => text !== source),
    edit(text: string) {
      if (load(draftKey) !== stored.current) keep(load(draftKey));
      stored.current = text === original ? undefined : text;
      save(draftKey, stored.current);
      setSource(text);
    },
    keep: () => keep(source),
    discard(text: string) {
      discardVersion(key, text);
      redraw();
    },
  };
}
