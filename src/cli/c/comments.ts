// Finds the comment that belongs to a declaration, in the header's own text. Clang does so only for declarations
// that come after their comments, and never for macros.
import { readFileSync } from "node:fs";
import type { Location } from "./types.js";

interface Token {
  readonly text: string;
  readonly line: number;
  readonly lastLine: number;
  readonly column: number;
  /** The position of the `#` that starts the directive which this is part of. */
  readonly directive: number | undefined;
}

type Comment = Token & { readonly text: `/${string}` };

const TOKEN = /\/\*[^]*?\*\/|\/\/.*|"(?:\\[^]|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\\[ \t]*\n|[\w$\P{ASCII}]+|\S|\n/gu;

/** A macro that spans lines has all its tokens counted on the first, so a name may stand a little lower. */
const LINES_SEARCHED = 3;

const isComment = (token: Token | undefined): token is Comment => /^\/[*/]/.test(token?.text ?? "");
/** Doxygen's mark for a comment on what stands before it. */
const pointsBack = ({ text }: Token): boolean => /^\/[*/][*/!]</.test(text);
const isDocumentation = ({ text }: Token): boolean => /^\/(\*[*!]|\/[/!])\s/.test(text);

function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  let [line, lineStart] = [1, 0];
  let directive: number | undefined;
  for (const { 0: text, index } of source.matchAll(TOKEN)) {
    const lastLine = line + text.split("\n").length - 1;
    const token = { text, line, lastLine, column: index - lineStart };
    const previous = tokens.at(-1);
    if (text === "\n") directive = undefined;
    else if (text === "#") directive ??= tokens.length;
    if (previous && continues(previous, token, tokens.at(-2)))
      tokens[tokens.length - 1] = { ...previous, text: `${previous.text}\n${text}`, lastLine };
    else if (!text.endsWith("\n")) tokens.push({ ...token, directive });
    if (lastLine > line) [line, lineStart] = [lastLine, index + text.lastIndexOf("\n") + 1];
  }
  return tokens;
}

/** `//` comments that stand right under each other are one, unless only the first follows code on its line. */
function continues(previous: Token, next: Omit<Token, "directive">, earlier: Token | undefined): boolean {
  if (!previous.text.startsWith("//") || !next.text.startsWith("//") || next.line !== previous.lastLine + 1)
    return false;
  return earlier?.lastLine !== previous.line || next.column === previous.column;
}

/** One header, in which a declaration is a run of tokens. */
export class CommentedSource {
  readonly #tokens: readonly Token[];
  readonly #positions = new Map<string, number>();

  constructor(source: string) {
    this.#tokens = tokenize(source.replace(/\r\n?/g, "\n"));
    for (const [index, { text, line }] of this.#tokens.entries())
      if (!this.#positions.has(`${line} ${text}`)) this.#positions.set(`${line} ${text}`, index);
  }

  /** The comments on the declaration of `name`, with their marks. */
  commentsOn(name: string, line: number): string[] {
    const lines = Array.from({ length: LINES_SEARCHED }, (_, offset) => line + offset);
    const at = lines.map((each) => this.#positions.get(`${each} ${name}`)).find((index) => index !== undefined);
    if (at === undefined) return [];
    const last = this.#lastToken(at);
    const [before, beside] = [this.#before(this.#firstToken(at)), this.#beside(last)];
    // A plain comment above a list is its heading, where the first entry has a comment of its own.
    const found = beside
      ? [before && isDocumentation(before) ? before : undefined, beside]
      : [before ?? this.#below(last)];
    return found.flatMap((token) => token?.text ?? []);
  }

  #firstToken(name: number): number {
    const tokens = this.#tokens;
    if (tokens[name]!.directive !== undefined) return tokens[name]!.directive;
    for (let first = name; ; first--) {
      const previous = tokens[first - 1];
      if (!previous || previous.directive !== undefined || isComment(previous)) return first;
      if (/^[;{,]$/.test(previous.text) || previous.lastLine < tokens[first]!.line - 1) return first;
      if (previous.text !== "}") continue;
      // The body of a type is part of the declaration, and that of a function ends the one before.
      const open = this.#openerOf(first - 1);
      if (open <= 0 || tokens[open - 1]!.text === ")") return first;
      first = open + 1;
    }
  }

  #openerOf(close: number): number {
    let [index, depth] = [close, 0];
    for (; index >= 0; index--) {
      const { text, directive } = this.#tokens[index]!;
      if (directive === undefined) depth += text === "}" ? 1 : text === "{" ? -1 : 0;
      if (depth === 0) break;
    }
    return index;
  }

  /** The last token of code, with the `;` or `,` if there is one. */
  #lastToken(name: number): number {
    const tokens = this.#tokens;
    const { directive } = tokens[name]!;
    let [last, depth] = [name, 0];
    for (let index = name + 1; index < tokens.length; index++) {
      const token = tokens[index]!;
      if (directive !== undefined && token.directive !== directive) break;
      if (token.directive !== directive || isComment(token)) continue;
      if (directive === undefined && depth <= 0 && token.text === "}") break;
      last = index;
      depth += /^[([{]$/.test(token.text) ? 1 : /^[)\]}]$/.test(token.text) ? -1 : 0;
      if (directive === undefined && depth <= 0 && /^[;,]$/.test(token.text)) break;
    }
    return last;
  }

  /** A comment that ends right above the declaration and follows no code, or one on its first line. */
  #before(first: number): Token | undefined {
    const [earlier, comment, start] = [first - 2, first - 1, first].map((index) => this.#tokens[index]);
    if (!isComment(comment) || pointsBack(comment) || comment.lastLine < start!.line - 1) return undefined;
    return comment.lastLine === start!.line || earlier?.lastLine !== comment.line ? comment : undefined;
  }

  /** A comment that starts on the declaration's last line, and belongs to nothing after it. */
  #beside(last: number): Token | undefined {
    const [inside, end, comment, next] = [last - 1, last, last + 1, last + 2].map((index) => this.#tokens[index]);
    if (isComment(comment) && comment.line === end!.lastLine)
      if (pointsBack(comment) || next?.line !== comment.lastLine || next.text === "}") return comment;
    return isComment(inside) && /^[;,]$/.test(end!.text) ? inside : undefined;
  }

  /** A comment that starts right under the declaration and has a blank line after it, as in `zlib.h`. */
  #below(last: number): Token | undefined {
    const [end, comment, next] = [last, last + 1, last + 2].map((index) => this.#tokens[index]);
    if (!isComment(comment) || comment.line !== end!.lastLine + 1) return undefined;
    return !next || next.line > comment.lastLine + 1 || pointsBack(comment) ? comment : undefined;
  }
}

/** The words of a comment, without its marks, its frame and its indentation. */
export function commentText(comment: string): string {
  const [first = "", ...rest] = comment.startsWith("//")
    ? comment.split("\n").map((line) => line.replace(/^\/\/+!?<?/, ""))
    : comment.replace(/^\/\*+(?!\/)!?<?|\*+\/$/g, "").split("\n");
  const isFramed = rest.every((line) => /^\s*(\*|$)/.test(line));
  const lines = rest.map((line) => (isFramed ? line.replace(/^\s*\*+/, "") : line).replaceAll("\t", "    ").trimEnd());
  const indent = lines.reduce((least, line) => (line ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return [first.trim(), ...lines.map((line) => line.slice(indent))]
    .filter((line) => !/^\s*[-=*/#_~+]{4,}$/.test(line))
    .join("\n")
    .trim();
}

/** Old headers have Latin-1 in their comments, and then are no valid UTF-8. */
function decoded(bytes: Buffer): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return bytes.toString("latin1").replace(/^ï»¿/, "");
  }
}

export type CommentOf = (declared: {
  readonly name: string | undefined;
  readonly location?: Location | undefined;
}) => string | undefined;

/** `hostPath` gives the path of each file that may be read. */
export function commentsIn(hostPath: (file: string) => string | undefined): CommentOf {
  const sources = new Map<string, CommentedSource | undefined>();
  return ({ name, location }) => {
    if (name === undefined || !location) return undefined;
    if (!sources.has(location.file)) {
      const path = hostPath(location.file);
      sources.set(location.file, path === undefined ? path : new CommentedSource(decoded(readFileSync(path))));
    }
    const comments = sources.get(location.file)?.commentsOn(name, location.line) ?? [];
    return comments.map(commentText).filter(Boolean).join("\n\n") || undefined;
  };
}
