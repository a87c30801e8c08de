// Lays the lessons out as docs/lessons.md.
import type { Lesson, Stage } from "./read.js";

/** What the compiler and the run time really said of a wrong program. */
export interface Verdict {
  readonly compilerSays: string | undefined;
  readonly runTimeSays: string;
}

export type Verdicts = ReadonlyMap<Stage, Verdict>;

const COLUMNS = 100;

const block = (language: string, code: string) => `\`\`\`${language}\n${code.trimEnd()}\n\`\`\``;

/** A code block scrolls, which would hide the end of a message, where the reason is. */
const message = (text: string) => block("text", text.replace(new RegExp(`(.{1,${COLUMNS}})(?: |$)`, "g"), "$1\n"));

const anchor = (heading: string) =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, "")
    .replaceAll(" ", "-");

const headingOf = ({ title }: Lesson, index: number) => `${index + 1}. ${title}`;

function episode({ mistake, fix }: Stage, isFirst: boolean, { compilerSays, runTimeSays }: Verdict): string[] {
  return [
    `**The ${isFirst ? "" : "next "}mistake.** ${mistake.prose}`,
    ...(isFirst ? [block("ts", mistake.program)] : []),
    ...(compilerSays
      ? ["The compiler says:", message(compilerSays), "Run anyway, it throws:"]
      : ["It compiles, and throws:"]),
    message(runTimeSays),
    `**The fix.** ${fix.prose}`,
    block("diff", fix.diff),
  ];
}

function chapter(lesson: Lesson, index: number, verdicts: Verdicts): string[] {
  const { idea, stages, prints, rust } = lesson;
  return [
    `## ${headingOf(lesson, index)}`,
    ...idea.map((part) => (typeof part === "string" ? part : block("c", `// ${part.file}\n${part.source}`))),
    ...stages.flatMap((stage, at) => episode(stage, at === 0, verdicts.get(stage)!)),
    "Now it prints:",
    block("text", prints),
    `**In Rust.** ${rust.prose}`,
    block("rust", rust.program),
  ];
}

export function renderPage(lessons: readonly Lesson[], verdicts: Verdicts): string {
  const contents = lessons.map((lesson, i) => `${i + 1}. [${lesson.title}](#${anchor(headingOf(lesson, i))})`);
  const paragraphs = [
    "<!-- Generated from lessons/. To change it, see lessons/README.md. -->",
    "# Lessons",
    "Why uninitialized memory is dangerous, and how an API can make it safe. You need TypeScript, and no Rust. " +
      "To edit these programs and watch their bytes, run `npm run playground` in a checkout.",
    contents.join("\n"),
    "A lesson that calls C imports it as WebAssembly. [The lessons' sources](../lessons/README.md#the-c-files) say how to run one in Node.",
    ...lessons.flatMap((lesson, index) => chapter(lesson, index, verdicts)),
  ];
  return `${paragraphs.filter(Boolean).join("\n\n")}\n`;
}
