// Reads a notes file, which is typed by hand: JSON, with comments and trailing commas, as any editor saves it.
import { readFileSync } from "node:fs";
import { type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { Failure } from "../failure.js";
import { type Comparison, type Entry, NOTE_NAMES, type NoteName, type WrittenNote } from "./note.js";

/** JSON starts with ASCII, so where there is no byte-order mark, its zero bytes tell the encoding. */
function decoded(bytes: Buffer, file: string): string {
  const start = bytes.toString("hex", 0, 4);
  if (/^(0000|fffe0000|..000000)/.test(start))
    throw new Failure(`${file} is in UTF-32, or is no text; save it as UTF-8`);
  const isBigEndian = /^(feff|00)/.test(start);
  if (!isBigEndian && !/^(fffe|..00)/.test(start)) return bytes.toString();
  if (bytes.length % 2 !== 0) throw new Failure(`${file} is in UTF-16, and ends in half a character; save it as UTF-8`);
  return (isBigEndian ? Buffer.from(bytes).swap16() : bytes).toString("utf16le");
}

const SYNTAX_ERRORS: Readonly<Record<string, string>> = {
  PropertyNameExpected: "expected a key in double quotes",
  ValueExpected: "expected a value",
  ColonExpected: "expected a colon",
  CommaExpected: "expected a comma",
  CloseBraceExpected: "expected }",
  CloseBracketExpected: "expected ]",
  EndOfFileExpected: "expected the end of the file",
  UnexpectedEndOfComment: "expected the end of this comment",
  UnexpectedEndOfString: "expected the closing quote of this string",
};

/** Characters that look like others, or like nothing, are shown by their numbers. */
const quoted = (text: string): string =>
  JSON.stringify(text).replace(/[\p{C}\p{Z}]/gu, (character) =>
    character === " " ? character : `\\u{${character.codePointAt(0)!.toString(16)}}`,
  );

const C_NAME = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;
const COMPARISON = /^\s*(==|!=|<=|>=|<|>)?\s*(\S+)\s*$/;

class NotesFile {
  constructor(
    private readonly file: string,
    private readonly text: string,
  ) {}

  entries(): Entry<WrittenNote>[] {
    const errors: ParseError[] = [];
    const root = parseTree(this.text, errors, { allowTrailingComma: true });
    if (errors[0]) this.#refuseSyntax(errors[0]);
    return this.#properties(root!, "")
      .filter(({ key }) => key !== "$schema")
      .map(({ key, offset, value }) => {
        if (key.includes("\ufffd")) this.#refuse(offset, `${quoted(key)} is not in UTF-8; save the file as UTF-8`);
        const where = `${this.file}:${this.#lineAt(offset)}: ${quoted(key)}`;
        return { key, where, note: this.#note(value, `${quoted(key)}: `) };
      });
  }

  #lineAt(offset: number): number {
    return this.text.slice(0, offset).split(/\r\n?|\n/).length;
  }

  #refuse(offset: number, message: string): never {
    throw new Failure(`${this.file}:${this.#lineAt(offset)}: ${message}`);
  }

  #found({ offset, length }: Pick<Node, "offset" | "length">): string {
    const [source] = this.text.slice(offset, offset + Math.min(length, 40)).split(/[\r\n]/);
    return `found ${source ? quoted(source).slice(1, -1).replaceAll('\\"', '"') : "the end of the file"}`;
  }

  #refuseSyntax(error: ParseError): never {
    const expected =
      SYNTAX_ERRORS[printParseErrorCode(error.error)] ?? "expected JSON, whose text is in plain double quotes";
    return this.#refuse(error.offset, `${expected}, ${this.#found(error)}`);
  }

  #properties(object: Node, prefix: string): { key: string; offset: number; value: Node }[] {
    if (object.type !== "object")
      this.#refuse(object.offset, `${prefix}expected an object in { }, ${this.#found(object)}`);
    const offsets = new Map<string, number>();
    return object.children!.map(({ offset, children }) => {
      const key = children![0]!.value as string;
      if (offsets.has(key))
        this.#refuse(
          offset,
          `${prefix}${quoted(key)} is given twice, first on line ${this.#lineAt(offsets.get(key)!)}`,
        );
      offsets.set(key, offset);
      return { key, offset, value: children![1]! };
    });
  }

  #note(object: Node, prefix: string): WrittenNote {
    const pairs = this.#properties(object, prefix).map(({ key, offset, value }) => {
      const name = NOTE_NAMES.find((each) => each === key);
      if (!name) this.#refuse(offset, `${prefix}${quoted(key)} is no note; the notes are ${NOTE_NAMES.join(", ")}`);
      return [name, this.#value(name, value, prefix)];
    });
    return Object.fromEntries(pairs) as WrittenNote;
  }

  #value(name: NoteName, node: Node, prefix: string): WrittenNote[NoteName] {
    const refuse = (expected: string) =>
      this.#refuse(node.offset, `${prefix}${name} takes ${expected}, ${this.#found(node)}`);
    const value: unknown = node.value;
    const text = typeof value === "string" || Number.isSafeInteger(value) ? String(value) : "";
    if (name === "count")
      return /^[^-]/.test(text) ? text : refuse("the name of a sibling, or the number of a parameter");
    if (name === "length") {
      if (/^[1-9]\d*$/.test(text)) return Number(text);
      return C_NAME.test(text) ? text : refuse("an integer from 1, or the name of a constant");
    }
    if (name === "drop") return C_NAME.test(text) ? text : refuse("the name of a function");
    if (name === "throws" && typeof value !== "boolean")
      return C_NAME.test(text) ? text : refuse("true, false or the name of a function");
    if (name === "kept" && typeof value !== "boolean")
      return /^[^-]/.test(text) ? text : refuse('true, false, the name or number of a parameter, or "return"');
    if (name !== "ok") return typeof value === "boolean" ? value : refuse("true or false");
    const [, written = "==", operand = ""] = COMPARISON.exec(text) ?? [];
    const operator = written as Comparison["operator"];
    if (/^-?\d+$/.test(operand)) return { operator, value: BigInt(operand) };
    return C_NAME.test(operand)
      ? { operator, value: operand }
      : refuse('an integer, the name of a constant, or a comparison such as ">=0"');
  }
}

export const parseNotes = (bytes: Buffer, file: string): Entry<WrittenNote>[] =>
  new NotesFile(file, decoded(bytes, file).replace(/^\ufeff+/, "")).entries();

export function readNotes(file: string): Entry<WrittenNote>[] {
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    throw new Failure(`cannot read the notes ${file}: ${(error as Error).message}`);
  }
  return parseNotes(bytes, file);
}
