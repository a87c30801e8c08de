import { typescriptLanguage } from "@codemirror/lang-javascript";
import { classHighlighter, highlightCode } from "@lezer/highlight";
import type { ComponentChild } from "preact";

/** TypeScript in the editor's colours. */
export function CodeText({ code }: { code: string }) {
  const pieces: ComponentChild[] = [];
  highlightCode(
    code,
    typescriptLanguage.parser.parse(code),
    classHighlighter,
    (text, classes) => pieces.push(classes ? <span class={classes}>{text}</span> : text),
    () => pieces.push("\n"),
  );
  return <>{pieces}</>;
}

/** The library words a refusal as a string type with a space in it, alone or as the argument of `Needs`. */
const REASON = /(?<='|Needs<)("[^"\n]* [^"\n]*"(?: \| "[^"\n]*")*)(?=['>])/;

export function CompilerMessage({ text }: { text: string }) {
  return <>{text.split(REASON).map((piece, index) => (index % 2 ? <mark>{piece}</mark> : piece))}</>;
}
