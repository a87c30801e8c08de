// Sets what the compiler said of each line of a program against what happens when it runs.
import { transformSync } from "esbuild";
import { idleLibrary } from "./module.js";
import type { Line } from "./program.js";

type Library = typeof import("maybe-uninit");
type Calls = typeof import("maybe-uninit/ffi");

export type Verdict =
  /** It compiles and runs. */
  | "accepted"
  /** It does not compile, and would have read an unwritten slot. */
  | "caught"
  /** It does not compile, though it would have done no such harm. */
  | "rejected"
  /** It compiles, and the run time refuses it for a reason that the types do not cover, such as a value. */
  | "refused"
  /** It compiles, and reads an unwritten slot. */
  | "hole";

export interface Judged {
  line: Line;
  verdict: Verdict;
  /** What the run time or else the compiler said. */
  message: string;
  /** The steps that lead to the line, and the line. */
  excerpt: () => string;
}

const PRELUDE = 'import * as m from "maybe-uninit"; declare function yes(): boolean; declare function no(): boolean;';
const CALLS = 'import * as ffi from "maybe-uninit/ffi"; declare const lib: ffi.Library<number>;';

/** The prelude shares the first line, so that the program's lines keep their numbers. */
export const sourceOf = (program: Line[]) =>
  PRELUDE +
  (program.some(({ code }) => code.includes("lib.")) ? CALLS : "") +
  program.map(({ code, isProbe }) => (isProbe ? `() => { ${code} };` : code)).join("\n");

/** The index of the first step that does not compile, or -1. */
export const firstBrokenStep = (program: Line[], errors: Map<number, string>) =>
  program.findIndex(({ isProbe }, index) => !isProbe && errors.has(index + 1));

/** Judges the lines before the first step that does not compile or run, and that step. */
export function judge(program: Line[], errors: Map<number, string>, library: Library, ffi?: Calls): Judged[] {
  const broken = firstBrokenStep(program, errors);
  const lines = broken < 0 ? program : program.slice(0, broken);
  const judged: Judged[] = [];

  function record(thrown?: unknown) {
    const index = judged.length;
    const line = program[index];
    const kind = thrown instanceof library.MemoryError ? thrown.kind : undefined;
    // A zero that is no value, and a boxed value that is gone, are unwritten too. No type says which arena a place is in,
    // and a widened one does not say its layout.
    const isBadZero = line.isProbe && kind === "invalid-value" && !/arena|another layout/.test(String(thrown));
    const isUnwritten = kind === "uninit-read" || kind === "use-after-move" || isBadZero;
    const ifCompiled = isUnwritten || (thrown && !kind) ? "hole" : thrown ? "refused" : "accepted";
    const verdict = errors.has(index + 1) ? (isUnwritten ? "caught" : "rejected") : ifCompiled;
    const steps = () => program.slice(0, index).filter(({ isProbe }) => !isProbe);
    const excerpt = () => [...steps(), line].map(({ code }) => code).join("\n");
    judged.push({ line, verdict, message: errors.get(index + 1) ?? `${kind}: ${thrown}`, excerpt });
  }

  const source = lines.map(({ code, isProbe }) =>
    isProbe ? `try { ${code} record(); } catch (thrown) { record(thrown); }` : `${code} record();`,
  );
  const { code } = transformSync(source.join("\n"), { loader: "ts", target: "es2022" });
  const run = new Function("m", "ffi", "lib", "yes", "no", "record", code);
  try {
    run(
      library,
      ffi,
      ffi && idleLibrary(ffi),
      () => true,
      () => false,
      record,
    );
    if (broken >= 0) record();
  } catch (thrown) {
    record(thrown);
  }
  return judged;
}
