// The address is `#lesson`, or `#lesson/program` for a share link. Browsers do not send that part to a server.
import lz from "lz-string";
import { useEffect, useState } from "preact/hooks";
import type { PageLesson } from "../protocol.js";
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

/** A link that was cut short may still decompress, to a part of the program. */
const END_MARK = "\0";

function unpack(packed: string): string | undefined {
  try {
    const text = lz.decompressFromEncodedURIComponent(decodeURIComponent(packed));
    return text?.endsWith(END_MARK) ? text.slice(0, -1) : undefined;
  } catch {
    return undefined;
  }
}

function parseRoute(hash: string): Route {
  const [name, packed] = hash.slice(1).split("/");
  const { id, program } = [...LESSONS, ...SANDBOX_PROGRAMS].find(({ id }) => id === name) ?? LESSONS[0]!;
  const lesson = LESSONS.find((lesson) => lesson.id === id);
  const shared = packed ? unpack(packed) : undefined;
  if (shared !== undefined) return { key: `${id}/${packed}`, id, lesson, original: shared, link: "opened" };
  return { key: id, id, lesson, original: program, link: packed ? "broken" : "none" };
}

export const shareLink = (id: string, source: string): string =>
  new URL(`#${id}/${lz.compressToEncodedURIComponent(source + END_MARK)}`, location.href).href;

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
