// Lays the lessons out as docs/lessons.md.
import type { Lesson } from "./read.js";

/** A lesson, with what the compiler and the run time really said of its wrong program. */
export interface TriedLesson extends Lesson {
  readonly compilerSays: string | undefined;
  readonly runTimeSays: string;
}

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

function chapter(lesson: TriedLesson, index: number): string[] {
  const { idea, mistake, fix, rust, compilerSays, runTimeSays } = lesson;
  return [
    `## ${headingOf(lesson, index)}`,
    idea,
    `**The mistake.** ${mistake.prose}`,
    block("ts", mistake.program),
    ...(compilerSays
      ? ["The compiler says:", message(compilerSays), "Run anyway, it throws:"]
      : ["It compiles, and throws:"]),
    message(runTimeSays),
    `**The fix.** ${fix.prose}`,
    block("diff", fix.diff),
    "Now it prints:",
    block("text", fix.prints),
    `**In Rust.** ${rust.prose}`,
    block("rust", rust.program),
  ];
}

export function renderPage(lessons: readonly TriedLesson[]): string {
  const contents = lessons.map((lesson, i) => `${i + 1}. [${lesson.title}](#${anchor(headingOf(lesson, i))})`);
  const paragraphs = [
    "<!-- Generated from lessons/. To change it, see lessons/README.md. -->",
    "# Lessons",
    "Why uninitialized memory is dangerous, and how an API can make it safe. You need TypeScript, and no Rust. " +
      "To edit these programs and watch their bytes, run `npm run playground` in a checkout.",
    contents.join("\n"),
    ...lessons.flatMap(chapter),
  ];
  return `${paragraphs.join("\n\n")}\n`;
}
