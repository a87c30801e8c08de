// Reads the lesson files, whose format README.md describes.
import { readdirSync, readFileSync } from "node:fs";
import { type LessonModule, readModules } from "./modules.js";

/** One mistake and its fix. The fields that hold prose are Markdown. */
export interface Stage {
  readonly mistake: {
    readonly prose: string;
    readonly program: string;
    readonly compileError: string | undefined;
    readonly throws: string;
  };
  readonly fix: { readonly prose: string; readonly diff: string; readonly program: string };
}

export interface Lesson {
  /** The file's name, without its number. */
  readonly id: string;
  readonly title: string;
  /** Markdown, and between it the C files that it shows. */
  readonly idea: readonly (string | LessonModule)[];
  /** A second mistake is in the program that the first fix gives. */
  readonly stages: readonly [Stage, ...Stage[]];
  /** The program after the last fix, and all that it prints. */
  readonly fixed: string;
  readonly prints: string;
  readonly rust: { readonly prose: string; readonly program: string };
}

const FILE_NAME = /^\d+-(.+)\.md$/;
const CODE_BLOCK = /^```(\w+)\n(.*?)^```$/gms;
const C_FILE = /^\[.*\]\((\w+\.c)\)$/m;

function required(text: string | undefined, what: string): string {
  if (!text) throw new Error(`expected ${what}`);
  return text;
}

export function applyDiff(program: string, diff: string): string {
  const lines = diff.trimEnd().split("\n");
  const without = (sign: string) =>
    `\n${lines.flatMap((line) => (line.startsWith(sign) ? [] : [line.slice(1)])).join("\n")}\n`;
  const around = `\n${program}`.split(without("+"));
  if (around.length !== 2) throw new Error(`expected the diff to match once, found ${around.length - 1} matches`);
  return around.join(without("-")).slice(1);
}

function parseIdea(text: string): Lesson["idea"] {
  return text.split(C_FILE).map((part, index) => {
    if (index % 2 === 0) return part.trim();
    const module = readModules().find(({ file }) => file === part);
    if (!module) throw new Error(`expected a module that was built from ${part}`);
    return module;
  });
}

function parseLesson(id: string, text: string): Lesson {
  const [head = "", ...sections] = text.split(/^## /m);
  const [, claims = "", title, idea] = /^---\n(.*?)^---\s+# (.*?)\n(.*)/ms.exec(head) ?? [];
  const claim = (name: string) => new RegExp(`^${name}: (.+)$`, "m").exec(claims)?.[1];

  function section(heading: string) {
    const body = required(
      sections.find((section) => section.startsWith(`${heading}\n`)),
      `a section "${heading}"`,
    ).slice(heading.length);
    const blocks = new Map([...body.matchAll(CODE_BLOCK)].map(([, language, code]) => [language, code]));
    return {
      prose: body.replace(CODE_BLOCK, "").trim(),
      block: (language: string) => required(blocks.get(language), `a ${language} block under "${heading}"`),
    };
  }

  /** `which` is empty for the first stage, and "next " for the second. */
  function stage(which: string, program: string): Stage {
    const fix = section(`The ${which}fix`);
    return {
      mistake: {
        prose: section(`The ${which}mistake`).prose,
        program,
        compileError: claim(`${which}compile error`),
        throws: required(claim(`${which}throws`), `"${which}throws" in the front matter`),
      },
      fix: { prose: fix.prose, diff: fix.block("diff"), program: applyDiff(program, fix.block("diff")) },
    };
  }

  const first = stage("", section("The mistake").block("ts"));
  const next = /^## The next mistake$/m.test(text) ? stage("next ", first.fix.program) : undefined;
  const rust = section("In Rust");
  return {
    id,
    title: required(title, "front matter, then a title"),
    idea: parseIdea(required(idea?.trim(), "text under the title")),
    stages: next ? [first, next] : [first],
    fixed: (next ?? first).fix.program,
    prints: section(next ? "The next fix" : "The fix").block("text"),
    rust: { prose: rust.prose, program: rust.block("rust") },
  };
}

export function readLessons(): Lesson[] {
  const folder = new URL("./", import.meta.url);
  return readdirSync(folder)
    .sort()
    .flatMap((name) => {
      const id = FILE_NAME.exec(name)?.[1];
      if (!id) return [];
      try {
        return [parseLesson(id, readFileSync(new URL(name, folder), "utf8").replaceAll("\r\n", "\n"))];
      } catch (cause) {
        throw new Error(`lessons/${name}: ${(cause as Error).message}`, { cause });
      }
    });
}
