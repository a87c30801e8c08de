// The address is `#lesson`, or `#lesson/program` for a share link. Browsers do not send that part to a server.
import { useEffect, useState } from "preact/hooks";
import type { PageLesson } from "../protocol.js";
import { shareHash, unpack } from "./link.js";
import { SANDBOX_PROGRAMS } from "./sandbox.js";

export interface Route {
  /** Edits are saved under this, so that a link's program never replaces the user's own. */
  readonly key: string;
  readonly id: string;
  /** None in the sandbox. */
  readonly lesson: PageLesson | undefined;
  readonly original: string;
  readonly link: "none" | "opened" | "broken";
}

function parseRoute(hash: string): Route {
  const [name, packed] = hash.slice(1).split("/");
  const named = [...LESSONS, ...SANDBOX_PROGRAMS].find(({ id }) => id === name);
  const { id, program } = named ?? (packed === undefined ? LESSONS[0]! : SANDBOX_PROGRAMS[0]!);
  const lesson = LESSONS.find((lesson) => lesson.id === id);
  if (packed === undefined) return { key: id, id, lesson, original: program, link: "none" };
  // The editor knows one kind of line end, and positions are counted in its text.
  const shared = unpack(packed)?.replace(/\r\n?/g, "\n");
  return {
    key: `${id}/${packed}`,
    id,
    lesson,
    original: shared ?? "",
    link: shared === undefined ? "broken" : "opened",
  };
}

export const shareLink = (id: string, source: string): string => new URL(shareHash(id, source), location.href).href;

export function useRoute(): Route {
  const [route, setRoute] = useState(() => parseRoute(location.hash));
  useEffect(() => {
    const follow = () => setRoute(parseRoute(location.hash));
    addEventListener("hashchange", follow);
    follow();
    return () => removeEventListener("hashchange", follow);
  }, []);
  return route;
}
