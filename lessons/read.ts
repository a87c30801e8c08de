// Reads the lesson files, whose format README.md describes.
import { readdirSync, readFileSync } from "node:fs";

/** The fields that hold prose are Markdown. */
export interface Lesson {
  /** The file's name, without its number. */
  readonly id: string;
  readonly title: string;
  readonly idea: string;
  readonly mistake: {
    readonly prose: string;
    readonly program: string;
    readonly compileError: string | undefined;
    readonly throws: string;
  };
  readonly fix: { readonly prose: string; readonly diff: string; readonly program: string; readonly prints: string };
  readonly rust: { readonly prose: string; readonly program: string };
}

const FILE_NAME = /^\d+-(.+)\.md$/;
const CODE_BLOCK = /^```(\w+)\n(.*?)^```$/gms;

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

  const mistake = section("The mistake");
  const fix = section("The fix");
  const rust = section("In Rust");
  return {
    id,
    title: required(title, "front matter, then a title"),
    idea: required(idea?.trim(), "text under the title"),
    mistake: {
      prose: mistake.prose,
      program: mistake.block("ts"),
      compileError: claim("compile error"),
      throws: required(claim("throws"), '"throws" in the front matter'),
    },
    fix: {
      prose: fix.prose,
      diff: fix.block("diff"),
      program: applyDiff(mistake.block("ts"), fix.block("diff")),
      prints: fix.block("text"),
    },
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
