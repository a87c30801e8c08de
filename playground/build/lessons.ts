import { rustLanguage } from "@codemirror/lang-rust";
import { classHighlighter, highlightCode } from "@lezer/highlight";
import { marked } from "marked";
import { readLessons } from "../../lessons/read.js";
import type { PageLesson } from "../src/protocol.js";

const escape = (text: string) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
const render = (markdown: string) => marked.parse(markdown, { async: false });

function renderRust(code: string): string {
  let html = "";
  highlightCode(
    code,
    rustLanguage.parser.parse(code),
    classHighlighter,
    (text, classes) => (html += classes ? `<span class="${classes}">${escape(text)}</span>` : escape(text)),
    () => (html += "\n"),
  );
  return `<pre tabindex="0"><code>${html}</code></pre>`;
}

export const renderLessons = (): PageLesson[] =>
  readLessons().map(({ id, title, idea, mistake, fix, rust }) => ({
    id,
    title,
    program: mistake.program,
    fixed: fix.program,
    diff: fix.diff,
    html: {
      idea: render(idea),
      mistake: render(mistake.prose),
      fix: render(fix.prose),
      rust: render(rust.prose) + renderRust(rust.program),
    },
  }));
