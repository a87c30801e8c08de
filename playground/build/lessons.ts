import { rustLanguage } from "@codemirror/lang-rust";
import { parser as cParser } from "@lezer/cpp";
import { classHighlighter, highlightCode } from "@lezer/highlight";
import { marked } from "marked";
import { type LessonModule, readModules } from "../../lessons/modules.js";
import { readLessons } from "../../lessons/read.js";
import type { CModule, PageLesson } from "../src/protocol.js";

const escape = (text: string) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
const render = (markdown: string) => marked.parse(markdown, { async: false });

function renderListing(code: string, parser: typeof cParser, caption?: string): string {
  let html = "";
  highlightCode(
    code,
    parser.parse(code),
    classHighlighter,
    (text, classes) => (html += classes ? `<span class="${classes}">${escape(text)}</span>` : escape(text)),
    () => (html += "\n"),
  );
  const figcaption = caption ? `<figcaption>${escape(caption)}</figcaption>` : "";
  return `<figure class="listing">${figcaption}<pre tabindex="0"><code>${html}</code></pre></figure>`;
}

const renderC = ({ source, file }: LessonModule) => renderListing(source, cParser, file);

export const renderModules = (): Record<string, CModule> =>
  Object.fromEntries(
    readModules().map((module) => [
      module.specifier,
      { base64: module.bytes.toString("base64"), sourceHtml: renderC(module) },
    ]),
  );

export const renderLessons = (): PageLesson[] =>
  readLessons().map(({ id, title, idea, stages, prints, rust }) => ({
    id,
    title,
    program: stages[0].mistake.program,
    stages: stages.map(({ mistake, fix }) => ({
      mistakeHtml: render(mistake.prose),
      throws: mistake.throws,
      fixHtml: render(fix.prose),
      diff: fix.diff,
      fixed: fix.program,
    })),
    prints,
    ideaHtml: idea.map((part) => (typeof part === "string" ? render(part) : renderC(part))).join(""),
    rustHtml: render(rust.prose) + renderListing(rust.program, rustLanguage.parser),
  }));
