import { INVISIBLE } from "./code.js";

/** Tags that Doxygen and JSDoc share, and that only an editor reads. */
const SHARED_TAG = /^@(param|returns?|see|since|deprecated|note)\b/;

/** Keeps a header's words from ending the comment, and from instructing a tool as `@ts-ignore` and `@internal` do. */
const asText = (comment: string): string =>
  comment
    .replace(INVISIBLE, " ")
    .replace(/[@\\]brief\s+/g, "")
    .replace(/[@\\]param\s*\[[a-z, ]+\]/g, "@param")
    // A backslash is Doxygen's other way to start a tag. TypeScript finds `@internal` inside a word too.
    .replace(/(?<!\w)@\w[\w-]*|@internal/g, (tag) => (SHARED_TAG.test(tag) ? tag : `\\${tag.slice(1)}`))
    .replaceAll("*/", "*\\/");

/** A JSDoc comment of some paragraphs, or nothing if there are none. */
export function docComment(...paragraphs: (string | false | undefined)[]): string[] {
  const lines = asText(paragraphs.filter(Boolean).join("\n\n")).split("\n");
  if (lines.length === 1) return lines[0] ? [`/** ${lines[0]} */`] : [];
  return [["/**", ...lines.map((line) => ` * ${line}`.trimEnd()), " */"].join("\n")];
}
